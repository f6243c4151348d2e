import { describeFacts, element, MARKS, routeParts } from "./common.browser.js";
import { exchangePanes } from "./exchange.browser.js";

export function caseRow({ result, operation }) {
  const summary = element(
    "summary",
    {},
    element("span", { className: `badge ${result.verdict}` }, `${MARKS[result.verdict]} ${result.verdict}`),
    element("span", { className: "route" }, ...routeParts(operation)),
    element("span", { className: "name" }, result.name),
    element("span", { className: "status" }, String(result.response?.status ?? "")),
  );
  const details = element("details", { className: "row" }, summary);
  details.addEventListener("toggle", () => details.append(caseBody(result, operation)), { once: true });
  return details;
}

function caseBody(result, { validRequest }) {
  const facts = [
    ...result.constraints.map(({ text, place, pointer }) => [
      "Constraint",
      text,
      element("small", {}, ` ${place ?? pointer}`),
    ]),
    ["Sent", result.sent],
    ["Expected", String(result.expectedStatusCode)],
  ];
  const message = result.cause === "unconfirmed" ? "Unconfirmed: no valid request went first." : result.message;
  return element(
    "div",
    { className: "detail" },
    message && element("p", { className: "message" }, message),
    describeFacts(facts),
    exchangePanes(result, "Request"),
    result.cause === "valid-refused" && validRequest && exchangePanes(validRequest, "Valid request"),
  );
}
