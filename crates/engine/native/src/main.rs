//! The engine as a process, so that the `pyspark` package runs under CPython.
//!
//! `etincelle-native [executors]` answers each line of its input, a JSON request, with one line.

mod workers;

use etincelle_cluster::Cluster;
use etincelle_engine::Session;
use etincelle_io::OsFs;
use std::io::{self, BufRead, Write};
use std::sync::Arc;

/// Plans are walked recursively, and an unoptimised build has large frames.
const STACK_BYTES: usize = 512 << 20;

fn main() -> io::Result<()> {
    let driver = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(serve)?;
    driver.join().map_err(|_| io::Error::other("the engine panicked"))?
}

fn serve() -> io::Result<()> {
    let executors = std::env::args().nth(1).map_or(Ok(2), |count| count.parse()).map_err(io::Error::other)?;
    let directory = std::env::current_dir()?;
    let cluster = Cluster::new(executors);
    cluster.set_python(Arc::new(workers::Processes::default()));
    let session = Session::new(cluster, Arc::new(OsFs), &directory.to_string_lossy());
    let mut output = io::stdout().lock();
    for request in io::stdin().lock().lines() {
        writeln!(output, "{}", session.call(&request?))?;
        output.flush()?;
    }
    Ok(())
}
