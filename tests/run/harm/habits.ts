import * as fc from "fast-check";

/** The plainest server. Each other value of a habit is one that real servers have. */
export const PLAIN = {
  keys: "counter",
  creation: "record",
  list: "whole",
  removal: "at-once",
  canRename: false,
  hasRead: true,
  hasText: true,
  echoesKeys: false,
  sharesTags: false,
  isLax: false,
  hasSecondClient: false,
  hasGivenId: false,
};

export const habits = fc
  .record({
    keys: fc.constantFrom("counter", "reused", "uuid", "name"),
    creation: fc.constantFrom(
      "record",
      "plain-200",
      "id",
      "location",
      "nothing",
      "foreign-key",
      "job",
      "upsert",
      "get-or-create",
      "get-or-create-201",
    ),
    list: fc.constantFrom("whole", "paged", "cut-off", "forbidden"),
    removal: fc.constantFrom("at-once", "at-once", "archives-first", "never"),
    canRename: fc.boolean(),
    areDesksTaken: fc.boolean(),
    hasRead: fc.boolean(),
    hasText: fc.boolean(),
    echoesKeys: fc.boolean(),
    sharesTags: fc.boolean(),
    isLax: fc.boolean(),
    hasSecondClient: fc.boolean(),
    hasGivenId: fc.boolean(),
  })
  .map((one) => ({
    ...one,
    canRename: one.canRename && one.keys === "name",
    hasText: one.hasText || one.keys === "name" || one.creation === "upsert",
  }));
