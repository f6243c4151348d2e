import { own } from "../data/values.ts";
import type { Schema } from "../spec/schema.ts";
import {
  agreesOnSharedProperties,
  declaresProperty,
  findShadowedBranches,
  isOpenObject,
  SHADOWED,
} from "./branches.ts";
import { isReadOnly, listAllOfMembers } from "./conjunction.ts";
import { type Constraint, listUnnamedSubschemas, ownConstraints } from "./constraints.ts";
import { listImpossibleProperties } from "./contradictions.ts";
import { mayMatchPattern } from "./validation/check-object.ts";

const OPEN_BRANCH =
  "Another branch takes the object whatever this property holds, so a request must be wrong elsewhere to be refused.";
const FORBIDDEN =
  "Another schema of the same object forbids this property, so a request is refused whatever the property holds.";
const CONTRADICTION =
  "The object requires another property that can have no valid value, so every request with it is wrong there too.";

/** Says which constraints can decide whether a value is valid, and what hides the others. */
export interface Visibility {
  /** A constraint that is hidden at one place and visible at another is among these. */
  readonly visible: Set<Constraint>;
  readonly hiddenSchemas: Map<Schema, string>;
  readonly hiddenConstraints: Map<Constraint, string>;
}

/** What else applies to the same value as a schema. */
interface SiblingSchemas {
  /** The schemas with `additionalProperties: false`. */
  readonly closedSchemas: readonly Schema[];
  /**
   * The other branches that take the object, whatever it has under a name that they do not declare.
   */
  readonly openBranches: readonly Schema[];
  /** The required properties that can have no valid value. */
  readonly impossibleProperties: readonly string[];
}

const NO_SIBLINGS: SiblingSchemas = {
  closedSchemas: [],
  openBranches: [],
  impossibleProperties: [],
};

export function findVisibleConstraints(roots: readonly Schema[]): Visibility {
  return new VisibilityWalk(roots).run();
}

class VisibilityWalk {
  private readonly result: Visibility = {
    visible: new Set(),
    hiddenSchemas: new Map(),
    hiddenConstraints: new Map(),
  };
  /** The schemas that are looked at on their own. The walk adds to the set as it goes. */
  private readonly schemas: Set<Schema>;
  /** The schema that is being looked at, and the branches that apply to the same value. */
  private readonly branches = new Map<Schema, SiblingSchemas>();

  constructor(roots: readonly Schema[]) {
    this.schemas = new Set(roots);
  }

  run(): Visibility {
    for (const schema of this.schemas) {
      this.visit(schema, NO_SIBLINGS);
      if (this.branches.size === 0) {
        continue;
      }
      for (const [branch, siblings] of this.branches) {
        this.visit(branch, siblings);
      }
      this.branches.clear();
    }
    return this.result;
  }

  private visit(schema: Schema, outer: SiblingSchemas): void {
    const members = listAllOfMembers(schema);
    const siblings = {
      closedSchemas: [
        ...outer.closedSchemas,
        ...members.filter((member) => member.additionalProperties === false),
      ],
      openBranches: outer.openBranches,
      impossibleProperties: [...outer.impossibleProperties, ...listImpossibleProperties(schema)],
    };
    for (const member of members) {
      this.addOwnConstraints(member, siblings);
      if (member.properties) {
        this.addProperties(member.properties, siblings);
      }
      if (member.anyOf) {
        this.addBranches(member.anyOf, member.anyOf.filter(isOpenObject), siblings);
      }
      // A value that is valid under `oneOf` is already refused by the other branches, however open
      // they are.
      if (member.oneOf) {
        this.addBranches(member.oneOf, [], siblings);
      }
      for (const subschema of listUnnamedSubschemas(member)) {
        this.schemas.add(subschema);
      }
    }
  }

  private addOwnConstraints(schema: Schema, siblings: SiblingSchemas): void {
    for (const constraint of ownConstraints(schema)) {
      const reason =
        constraint.keyword === "required"
          ? whyIrrelevant(constraint.name ?? "", siblings)
          : undefined;
      if (reason === undefined) {
        this.result.visible.add(constraint);
      } else {
        this.result.hiddenConstraints.set(constraint, reason);
      }
    }
  }

  private addProperties(
    properties: Readonly<Record<string, Schema>>,
    siblings: SiblingSchemas,
  ): void {
    for (const [name, property] of Object.entries(properties)) {
      if (isReadOnly(property)) {
        continue;
      }
      const reason = isForbidden(name, siblings) ? FORBIDDEN : whyIrrelevant(name, siblings);
      if (reason === undefined) {
        this.schemas.add(property);
      } else {
        this.result.hiddenSchemas.set(property, reason);
      }
    }
  }

  private addBranches(
    branches: readonly Schema[],
    open: readonly Schema[],
    outer: SiblingSchemas,
  ): void {
    const shadowed = findShadowedBranches(branches);
    for (const branch of branches) {
      if (shadowed.includes(branch)) {
        this.result.hiddenSchemas.set(branch, SHADOWED);
      } else if (this.branches.has(branch)) {
        // What hides its constraints on the first way to it may not hide them on this one.
        this.schemas.add(branch);
      } else {
        const others = open.filter(
          (other) => other !== branch && agreesOnSharedProperties(other, branch),
        );
        this.branches.set(branch, { ...outer, openBranches: [...outer.openBranches, ...others] });
      }
    }
  }
}

function isForbidden(name: string, { closedSchemas }: SiblingSchemas): boolean {
  return closedSchemas.some(
    (closed) => own(closed.properties, name) === undefined && !mayMatchPattern(closed, name),
  );
}

/** Says why a property cannot decide alone whether its object is refused, if that is so. */
function whyIrrelevant(
  name: string,
  { openBranches, impossibleProperties }: SiblingSchemas,
): string | undefined {
  if (openBranches.some((branch) => !declaresProperty(branch, name))) {
    return OPEN_BRANCH;
  }
  return impossibleProperties.some((other) => other !== name) ? CONTRADICTION : undefined;
}
