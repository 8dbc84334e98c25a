// How contestants are timed and compared. The options are those of `cargo xtask bench`.
import fs from "node:fs";

const { env } = process;

export const options = {
  tiny: Boolean(env.BENCH_TINY),
  rounds: Number(env.BENCH_ROUNDS ?? (env.BENCH_TINY ? 1 : 3)),
  folder: env.BENCH_FOLDER,
  programs: env.BENCH_PROGRAMS,
  data: env.BENCH_DATA,
  tpchgen: env.BENCH_TPCHGEN,
  spark: env.BENCH_SPARK,
  arrow: env.BENCH_ARROW,
};

/**
 * Gives each contestant a turn in every round, which spreads any drift of the machine over all of them.
 * Unless they are `warm`, a round that does not count comes first. Gives, by contestant, what `turn` gave.
 */
export async function alternate(contestants, turn, { warm = false } = {}) {
  const results = Object.fromEntries(Object.keys(contestants).map((name) => [name, []]));
  for (let round = warm ? 1 : 0; round <= options.rounds; round++) {
    for (const [name, contestant] of Object.entries(contestants)) {
      const result = await turn(contestant, name);
      if (round > 0) results[name].push(result);
    }
  }
  return results;
}

export async function seconds(work) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export const best = (times) => Math.min(...times);

export function geometricMean(values) {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

/** The ratio of two best times, then the least and greatest ratio within a round. */
export function ratio(times, others) {
  return withSpread(
    best(times) / best(others),
    times.map((time, round) => time / others[round]),
  );
}

/** As `ratio`, in geometric mean over several pieces of work, each a pair of lists of times. */
export function meanRatio(pairs) {
  const inRound = (round) => geometricMean(pairs.map(([times, others]) => times[round] / others[round]));
  return withSpread(
    geometricMean(pairs.map(([times, others]) => best(times) / best(others))),
    pairs[0][0].map((_, round) => inRound(round)),
  );
}

function withSpread(value, rounds) {
  return `${value.toFixed(2)} (${Math.min(...rounds).toFixed(2)} to ${Math.max(...rounds).toFixed(2)})`;
}

/** The most memory that a process has had resident, in megabytes. Only Linux tells. */
export function peakMegabytes(pid) {
  try {
    return Math.round(fs.readFileSync(`/proc/${pid}/status`, "utf8").match(/VmHWM:\s*(\d+)/)[1] / 1024);
  } catch {
    return Number.NaN;
  }
}

export function printTable(header, rows) {
  const lines = [header, header.map(() => "---"), ...rows].map((cells) => `| ${cells.join(" | ")} |`);
  console.log(`\n${lines.join("\n")}\n`);
}
