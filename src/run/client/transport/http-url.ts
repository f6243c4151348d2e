import { requireEnvironment } from "../../../config/environment.ts";
import { UsageError } from "../../../model/errors.ts";

/** A URL that the user gave. No error repeats it, as it may hold a password. */
export function readHttpUrl(written: string, flag: string): URL {
  const text = requireEnvironment(written, flag);
  const url = /^https?:\/\//i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  if (url === undefined) {
    throw new UsageError(`${flag} must be an http or https URL, such as http://localhost:8080.`);
  }
  if (url.username || url.password) {
    throw new UsageError(`${flag} cannot hold a user name or a password.`);
  }
  return url;
}
