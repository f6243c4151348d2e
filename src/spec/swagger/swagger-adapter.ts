import { asList } from "../../data/values.ts";
import type { Warn } from "../../model/report.ts";
import { Node } from "../node.ts";
import type { References } from "../references.ts";
import {
  declaredParameters,
  type VersionAdapter,
  type WrittenOperation,
} from "../version-adapter.ts";
import { upgradeBody, upgradeForm, upgradeResponse } from "./bodies.ts";
import { findInnermostItems, readLocation, upgradeParameter } from "./parameters.ts";
import { upgradeRoot } from "./upgrade.ts";

/** Swagger 2.0. Each part is upgraded when it is asked for. */
export class SwaggerAdapter implements VersionAdapter {
  constructor(
    private readonly root: Node,
    private readonly references: References,
    private readonly warn: Warn,
  ) {}

  parameters(written: WrittenOperation): Node[] {
    const parameters = declaredParameters(written, this.references);
    for (const parameter of parameters.filter(findInnermostItems)) {
      this.warn(
        "Each inner list is sent with one item, and its own limits are not tested.",
        parameter.child("items").pointer,
      );
    }
    return parameters
      .filter(
        (parameter) => readLocation(parameter) !== "body" && readLocation(parameter) !== "formdata",
      )
      .map(upgradeParameter);
  }

  requestBody(written: WrittenOperation): Node {
    const parameters = declaredParameters(written, this.references);
    const body = parameters.findLast((parameter) => readLocation(parameter) === "body");
    const fields = parameters.filter((parameter) => readLocation(parameter) === "formdata");
    const consumes = this.readInheritedList(written, "consumes");
    if (body && fields[0]) {
      this.warn(
        "An operation with a body cannot have formData, which is ignored.",
        fields[0].pointer,
      );
    }
    if (body) {
      return upgradeBody(body, consumes);
    }
    if (fields.length === 0) {
      return written.operation.child("requestBody");
    }
    const byName = Object.fromEntries(fields.map((field) => [field.text("name") ?? "", field]));
    return upgradeForm(byName, consumes, written.operation.child("parameters").pointer);
  }

  response(written: WrittenOperation, response: Node): Node {
    return upgradeResponse(
      this.references.follow(response),
      this.readInheritedList(written, "produces"),
    );
  }

  server(written: WrittenOperation): Node | undefined {
    const path = this.root.text("basePath")?.replace(/^\/*/, "/");
    const host = this.root.text("host")?.replace(/^\w+:\/\/|\/$/g, "");
    const basePath = path?.endsWith("/") ? path.slice(0, -1) : path;
    const [server] = upgradeRoot({
      host,
      basePath,
      schemes: this.readInheritedList(written, "schemes"),
    })
      .child("servers")
      .items();
    return server;
  }

  securityScheme(id: string): Node {
    const written = this.references.part(
      this.references.part(this.root, "securityDefinitions"),
      id,
    );
    if (!written.exists) {
      return written;
    }
    const keys = ["type", "in", "name", "scheme", "flow", "authorizationUrl", "tokenUrl"];
    const scheme = Object.fromEntries(keys.map((key) => [key, written.text(key)]));
    const upgraded = upgradeRoot({ securityDefinitions: { scheme } });
    return new Node(
      upgraded.child("components").child("securitySchemes").get("scheme"),
      written.pointer,
    );
  }

  /** The operation's list, else the document's. */
  private readInheritedList({ operation }: WrittenOperation, key: string): string[] | undefined {
    return [operation, this.root]
      .map((holder) => asList(holder.get(key)).filter((item) => typeof item === "string"))
      .find((list) => list.length > 0);
  }
}
