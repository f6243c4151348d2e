import {
  isContainer,
  isObject,
  type JsonObject,
  mapValues,
  own,
  sameValue,
  setOwn,
} from "../../../data/values.ts";
import { type Steps, WrittenDocument } from "./written-document.ts";

export interface Action {
  readonly target: string;
  readonly description: string;
  readonly update?: JsonObject;
  readonly remove?: true;
}

/** Unlike `structuredClone`, it gives each YAML alias a value of its own. */
export function copyValue(value: unknown): unknown {
  if (Array.isArray(value)) {
    return value.map(copyValue);
  }
  return isObject(value) ? mapValues(value, copyValue) : value;
}

/**
 * The document with the actions so far applied. Tools differ on whether an update replaces a list
 * or adds to it, so an action only ever removes a key, or merges into an object.
 */
export class Draft extends WrittenDocument {
  readonly actions: Action[] = [];

  constructor(original: WrittenDocument) {
    super(copyValue(original.root));
  }

  /** Gives the object at `steps` these values. `undefined` removes a key. */
  change(steps: Steps, values: JsonObject, description: string): void {
    const object = this.getObject(steps);
    if (object === undefined) {
      return;
    }
    const update: JsonObject = {};
    for (const [key, value] of Object.entries(values)) {
      const old = own(object, key);
      if (sameValue(old, value)) {
        continue;
      }
      if (old !== undefined && (value === undefined || isContainer(old) || isContainer(value))) {
        this.actions.push({ target: this.toTarget([...steps, key]), description, remove: true });
        delete object[key];
      }
      if (value !== undefined) {
        setOwn(update, key, copyValue(value));
        setOwn(object, key, copyValue(value));
      }
    }
    if (Object.keys(update).length > 0) {
      this.addUpdate({ target: this.toTarget(steps), description, update });
    }
  }

  replace(steps: Steps, replacement: JsonObject, description: string): void {
    const gone = mapValues(this.getObject(steps) ?? {}, () => undefined);
    this.change(steps, { ...gone, ...replacement }, description);
  }

  private addUpdate(action: Action): void {
    const last = this.actions.at(-1);
    if (last?.update && last.target === action.target && last.description === action.description) {
      Object.assign(last.update, action.update);
    } else {
      this.actions.push(action);
    }
  }

  /** A JSONPath that selects just this place. */
  private toTarget(steps: Steps): string {
    const selectors = steps.map((step, i) => {
      if (Array.isArray(this.get(steps.slice(0, i)))) {
        return `[${step}]`;
      }
      if (/^[A-Za-z_]\w*$/.test(step)) {
        return `.${step}`;
      }
      return /['\\\p{Cc}]/u.test(step) ? `[${JSON.stringify(step)}]` : `['${step}']`;
    });
    return `$${selectors.join("")}`;
  }
}
