/**
 * Many texts in eight bytes each, by their hashes of 53 bits. It never misses a member. It takes a
 * stranger for one of 100,000 members about once in 10^11 times.
 */
export class TextSet {
  private readonly hashes: Float64Array;

  constructor(count: number, textAt: (index: number) => string) {
    this.hashes = new Float64Array(count).map((_, index) => hash(textAt(index))).sort();
  }

  get hasRepeats(): boolean {
    return this.hashes.some((value, index) => value === this.hashes[index - 1]);
  }

  /** The same for two sets of the same texts. */
  get bytes(): Uint8Array {
    return new Uint8Array(this.hashes.buffer);
  }

  has(text: string): boolean {
    const wanted = hash(text);
    let [low, high] = [0, this.hashes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      [low, high] = (this.hashes[middle] ?? 0) < wanted ? [middle + 1, high] : [low, middle];
    }
    return this.hashes[low] === wanted;
  }
}

/** Two halves that feed each other, so that texts which differ a little get unrelated hashes. */
function hash(text: string): number {
  let low = 0x811c9dc5;
  let high = text.length;
  for (let index = 0; index < text.length; index++) {
    low = scramble(low ^ text.charCodeAt(index));
    high = scramble(high + low);
    low += high;
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}

function scramble(value: number): number {
  const product = Math.imul(value, 0x9e3779b1);
  return product ^ (product >>> 15);
}
