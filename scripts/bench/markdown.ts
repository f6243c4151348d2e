import { median, medianSeconds, type Sample, wasCapped } from "./samples.ts";

export const COST_COLUMNS = ["Time", "Range", "Peak memory"];

export function table(header: readonly string[], rows: readonly (readonly string[])[]): string {
  return [header, header.map(() => "---"), ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .join("\n");
}

/** The cells under `COST_COLUMNS`. */
export function costCells(samples: readonly Sample[]): string[] {
  const seconds = samples.map((sample) => sample.seconds);
  const [least, most] = [Math.min(...seconds), Math.max(...seconds)];
  const memory = size(median(samples.map(({ peakBytes }) => peakBytes)));
  if (wasCapped(samples)) {
    return [`stopped unfinished at ${duration(most)}`, "", memory];
  }
  const range = samples.length > 1 ? `${duration(least)} to ${duration(most)}` : "one run";
  return [duration(medianSeconds(samples)), range, memory];
}

function duration(seconds: number): string {
  return seconds < 1 ? `${rounded(seconds * 1000)} ms` : `${rounded(seconds)} s`;
}

export function size(bytes: number): string {
  if (bytes >= 1e9) {
    return `${rounded(bytes / 1e9)} GB`;
  }
  return bytes >= 1e6 ? `${rounded(bytes / 1e6)} MB` : `${rounded(bytes / 1e3)} kB`;
}

export function times(ratio: number): string {
  return `${rounded(ratio)}×`;
}

export function percent(share: number): string {
  return `${rounded(share * 100)}%`;
}

export function whole(count: number): string {
  return Math.round(count).toLocaleString("en-US");
}

/** The median, with the range where the runs differ. */
export function spread(counts: readonly number[]): string {
  const [least, most] = [Math.min(...counts), Math.max(...counts)];
  return least === most
    ? whole(least)
    : `${whole(median(counts))} (${whole(least)} to ${whole(most)})`;
}

function rounded(value: number): string {
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}
