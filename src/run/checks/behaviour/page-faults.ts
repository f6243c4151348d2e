/** What is wrong with a run of pages, and how many of them it takes to see that. */
export interface PageFault {
  readonly rule: "repeats" | "loses";
  readonly pages: number;
}

/**
 * Compares the members of some pages with those of one large page. The pages need not reach the
 * end: where they keep its order, a member that they pass over is lost too.
 */
export function findPageFault(
  whole: readonly string[],
  pages: readonly (readonly string[])[],
  hasEnded: boolean,
): PageFault | undefined {
  const seen: string[] = [];
  for (const [index, page] of pages.entries()) {
    if (page.some((member) => seen.includes(member))) {
      return { rule: "repeats", pages: index + 1 };
    }
    seen.push(...page);
  }
  const places = seen.map((member) => whole.indexOf(member)).filter((place) => place >= 0);
  const keepsOrder = places.every((place, index) => place > (places[index - 1] ?? -1));
  const gap = places.find((place, index) => place !== index);
  if (keepsOrder && gap !== undefined) {
    return { rule: "loses", pages: pages.findIndex((page) => page.includes(whole[gap] ?? "")) + 1 };
  }
  return hasEnded && places.length < whole.length
    ? { rule: "loses", pages: pages.length }
    : undefined;
}
