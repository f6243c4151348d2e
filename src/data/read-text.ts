import { readFileSync } from "node:fs";
import { InputError, messageOf } from "../model/errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file stands where a folder is needed",
  EACCES: "permission denied",
  ENOSPC: "the disk is full",
};

/** The cause of a file system error, in plain words. */
export function causeOf(thrown: unknown): string {
  return CAUSES[(thrown as NodeJS.ErrnoException).code ?? ""] ?? messageOf(thrown);
}

/** The one place where a user's file becomes text. */
export function readText(path: string): string {
  try {
    return new TextDecoder().decode(readFileSync(path));
  } catch (thrown) {
    throw new InputError(`Cannot read ${path}: ${causeOf(thrown)}.`);
  }
}
