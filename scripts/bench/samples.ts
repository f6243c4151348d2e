/** One run of one process. */
export interface Sample {
  readonly seconds: number;
  readonly peakBytes: number;
  readonly isCapped: boolean;
}

type Contestants = Record<string, () => Promise<Sample>>;

type Results<C extends Contestants> = { [Name in keyof C]: Awaited<ReturnType<C[Name]>>[] };

/**
 * Runs the contestants in turns, so that a drift in the machine's speed reaches all. One that hit
 * its cap retires.
 */
export async function inTurns<C extends Contestants>(
  repeats: number,
  contestants: C,
): Promise<Results<C>> {
  const entries = Object.entries(contestants).map(([name, run]) => ({
    name,
    run,
    samples: [] as Sample[],
  }));
  for (let turn = 0; turn < repeats; turn++) {
    for (const { run, samples } of entries) {
      if (!wasCapped(samples)) {
        samples.push(await run());
      }
    }
  }
  return Object.fromEntries(entries.map(({ name, samples }) => [name, samples])) as Results<C>;
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (
    ((sorted[Math.floor(middle)] ?? Number.NaN) + (sorted[Math.ceil(middle)] ?? Number.NaN)) / 2
  );
}

export function medianBy<Key extends string>(
  samples: readonly Record<Key, number>[],
  key: Key,
): number {
  return median(samples.map((sample) => sample[key]));
}

export function medianSeconds(samples: readonly Sample[]): number {
  return medianBy(samples, "seconds");
}

export function timeRatio(samples: readonly Sample[], yardstick: readonly Sample[]): number {
  return medianSeconds(samples) / medianSeconds(yardstick);
}

export function wasCapped(samples: readonly Sample[]): boolean {
  return samples.some(({ isCapped }) => isCapped);
}
