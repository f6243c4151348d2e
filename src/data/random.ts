/** Gives a fraction from 0 up to 1. */
export type Random = () => number;

const MODULUS = 2_147_483_647;

/** Lehmer's generator. The same seed and stream give the same fractions in every runtime. */
export function createRandom(seed: number, stream = ""): Random {
  const step = (from: number): number => (from * 48_271) % MODULUS || 1;
  let state = [...`${seed} ${stream}`].reduce((sum, char) => step(sum + char.charCodeAt(0)), 1);
  return () => {
    state = step(state);
    return (state - 1) / MODULUS;
  };
}

export function pick<T>(items: readonly T[], random: Random): T | undefined {
  return items[Math.floor(random() * items.length)];
}
