// Serves each document of a folder with express-openapi-validator: `whole.json` under /whole, and so on.
const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const cookieParser = require("cookie-parser");
const express = require("express");
const { middleware } = require("express-openapi-validator");

const validators = new Map();

function validatorFor(name, coerceTypes) {
  const key = `${name} ${coerceTypes}`;
  if (!validators.has(key)) {
    const document = JSON.parse(readFileSync(join(process.argv[2], `${name}.json`), "utf8"));
    const apiSpec = { ...document, servers: [{ url: `/${name}` }] };
    // In its default mode the format `date` takes a thirteenth month.
    const options = { apiSpec, validateRequests: { coerceTypes }, ajvFormats: { mode: "full" } };
    validators.set(key, express.Router().use(middleware(options)));
  }
  return validators.get(key);
}

const server = express()
  .set("query parser", "extended")
  .use(cookieParser(), express.json(), express.urlencoded())
  // Only with coercion is a form's `16` an integer, and only without it is JSON's `"16"` not one.
  .use((request, response, next) =>
    validatorFor(request.path.split("/")[1], !!request.is("urlencoded"))(request, response, next),
  )
  .use((_request, response) => response.json({}))
  .use((error, _request, response, _next) =>
    response.status(error.status ?? 500).json({ message: error.message }),
  )
  .listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
