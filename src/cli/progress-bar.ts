const WIDTH = 30;
const QUIET_MS = 300;
const REDRAW_MS = 80;
const ERASE_TO_LINE_END = "\x1b[K";

/**
 * A bar on standard error. It appears only on a terminal, and only once the work has proved slow.
 */
export class ProgressBar {
  private done = 0;
  private nextDraw = performance.now() + QUIET_MS;
  private isShown = false;

  constructor(
    private readonly total: number,
    private readonly noun: string,
    private readonly isEnabled: boolean = true,
  ) {}

  advance(): void {
    this.show(++this.done, this.total, this.noun);
  }

  show(done: number, total: number, noun: string): void {
    if (!this.isEnabled || !process.stderr.isTTY || performance.now() < this.nextDraw) {
      return;
    }
    this.nextDraw = performance.now() + REDRAW_MS;
    this.isShown = true;
    const filled = Math.min(WIDTH, Math.round((done / total) * WIDTH));
    const bar = "█".repeat(filled) + "░".repeat(WIDTH - filled);
    process.stderr.write(`\r${bar} ${done}/${total} ${noun}${ERASE_TO_LINE_END}`);
  }

  clear(): void {
    if (this.isShown) {
      process.stderr.write(`\r${ERASE_TO_LINE_END}`);
    }
    this.isShown = false;
  }
}
