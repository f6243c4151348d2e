import type { GeneratedSuite } from "../../generation/generated-suite.ts";

/** What it takes to send one of a suite's cases. */
export type SuiteToSend = Pick<GeneratedSuite, "operation" | "validCase" | "encode" | "evidenceOf">;
