//! Prints the PySpark of the model cell whose JSON is on standard input.

use etincelle_model::ModelSpec;

fn main() -> serde_json::Result<()> {
    let spec: ModelSpec = serde_json::from_reader(std::io::stdin())?;
    print!("{}", spec.to_cell_source());
    Ok(())
}
