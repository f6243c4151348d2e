import { AcceptedInvalidCheck } from "./accepted-invalid.ts";
import { ContentTypeCheck } from "./content-type.ts";
import { IdSchemaCheck } from "./id-schema.ts";
import { LeakedInternalsCheck } from "./leaked-internals.ts";
import { ListFilterCheck } from "./list-filter.ts";
import { ListOrderCheck } from "./list-order.ts";
import { ListPagingCheck } from "./list-paging.ts";
import { MissingAfterCreateCheck } from "./missing-after-create.ts";
import { NoAnswerCheck } from "./no-answer.ts";
import { OtherUserCheck } from "./other-user.ts";
import { PreconditionIgnoredCheck } from "./precondition-ignored.ts";
import { ReadOnlyWrittenCheck } from "./read-only-written.ts";
import { ReadableAfterDeleteCheck } from "./readable-after-delete.ts";
import { RefusedWriteStoredCheck } from "./refused-write-stored.ts";
import { RejectedValidCheck } from "./rejected-valid.ts";
import { ResponseHeaderCheck } from "./response-header.ts";
import { ResponseSchemaCheck } from "./response-schema.ts";
import { ServerErrorCheck } from "./server-error.ts";
import { TooStrictCheck } from "./too-strict.ts";
import { UndeclaredMethodCheck } from "./undeclared-method.ts";
import { UndeclaredSecurityCheck } from "./undeclared-security.ts";
import { UndocumentedStatusCheck } from "./undocumented-status.ts";
import { UnexpectedStatusCheck } from "./unexpected-status.ts";
import { ValidVarietyCheck } from "./valid-variety.ts";
import { WriteChangesMoreCheck } from "./write-changes-more.ts";
import { WriteNotStoredCheck } from "./write-not-stored.ts";
import { WrongParentCheck } from "./wrong-parent.ts";

/**
 * An operation gets their probes in this order, so those that are likeliest to spoil its resource
 * come last.
 */
export const BUILT_IN_CHECKS = [
  AcceptedInvalidCheck,
  RejectedValidCheck,
  UnexpectedStatusCheck,
  NoAnswerCheck,
  ResponseSchemaCheck,
  ResponseHeaderCheck,
  ContentTypeCheck,
  UndocumentedStatusCheck,
  IdSchemaCheck,
  LeakedInternalsCheck,
  MissingAfterCreateCheck,
  ListPagingCheck,
  ListOrderCheck,
  ListFilterCheck,
  WriteChangesMoreCheck,
  WriteNotStoredCheck,
  PreconditionIgnoredCheck,
  ReadOnlyWrittenCheck,
  RefusedWriteStoredCheck,
  WrongParentCheck,
  ReadableAfterDeleteCheck,
  UndeclaredSecurityCheck,
  OtherUserCheck,
  ServerErrorCheck,
  TooStrictCheck,
  ValidVarietyCheck,
  UndeclaredMethodCheck,
];
