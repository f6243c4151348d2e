import "reflect-metadata";
import { afterAll, setDefaultTimeout } from "bun:test";
import { removeTempFolders } from "./cli.ts";

// The first test that needs the binary builds it.
setDefaultTimeout(60_000);
afterAll(removeTempFolders);
