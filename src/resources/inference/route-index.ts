import type { Operation } from "../../spec/document.ts";
import { type Route, toCollectionShape } from "./route.ts";

/** Looks up what else the document has at a path. */
export class RouteIndex {
  private constructor(
    private readonly byMethodAndShape: ReadonlyMap<string, Operation>,
    private readonly collectionShapes: ReadonlySet<string>,
  ) {}

  static from(routes: readonly Route[]): RouteIndex {
    // Where two paths have one shape, the first in the document stays.
    const entries = routes
      .toReversed()
      .map(({ operation, shape }) => [`${operation.method} ${shape}`, operation] as const);
    return new RouteIndex(
      new Map(entries),
      new Set(routes.flatMap(({ steps }) => steps.map(toCollectionShape))),
    );
  }

  find(method: string, shape: string): Operation | undefined {
    return this.byMethodAndShape.get(`${method} ${shape}`);
  }

  /** Whether some path goes on from here with a key. */
  holdsItems(shape: string): boolean {
    return this.collectionShapes.has(shape);
  }

  /** The POST to the collection of a route's last item. */
  findCollectionPost({ steps }: Route): Operation | undefined {
    const last = steps.at(-1);
    return last === undefined || last.literals.length === 0
      ? undefined
      : this.find("POST", toCollectionShape(last));
  }
}
