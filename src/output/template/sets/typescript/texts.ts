/// <reference path="../../mustache-files.d.ts" />
import testClass from "./class.mustache" with { type: "text" };
import cleanUp from "./clean-up.mustache" with { type: "text" };
import evidence from "./evidence.mustache" with { type: "text" };
import findings from "./findings.mustache" with { type: "text" };
import functions from "./functions.mustache" with { type: "text" };
import kind from "./kind.mustache" with { type: "text" };
import login from "./login.mustache" with { type: "text" };
import records from "./records.mustache" with { type: "text" };
import requests from "./requests.mustache" with { type: "text" };
import resources from "./resources.mustache" with { type: "text" };
import rows from "./rows.mustache" with { type: "text" };
import setUp from "./set-up.mustache" with { type: "text" };
import steps from "./steps.mustache" with { type: "text" };
import support from "./support.mustache" with { type: "text" };
import symptoms from "./symptoms.mustache" with { type: "text" };
import table from "./table.mustache" with { type: "text" };
import tracking from "./tracking.mustache" with { type: "text" };
import valid from "./valid.mustache" with { type: "text" };

export const TYPESCRIPT_TEXTS = {
  class: testClass,
  "clean-up": cleanUp,
  evidence,
  findings,
  functions,
  kind,
  login,
  records,
  requests,
  resources,
  rows,
  "set-up": setUp,
  steps,
  support,
  symptoms,
  table,
  tracking,
  valid,
};
