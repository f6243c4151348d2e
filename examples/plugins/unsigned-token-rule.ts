import type { AuthValidationRule, KeyValue, TestGenerationModule } from "openapi-testgen";

/** A JWT with the header {"alg":"none"}, the claims {"sub":"admin"}, and no signature. */
const UNSIGNED = "Bearer eyJhbGciOiJub25lIn0.eyJzdWIiOiJhZG1pbiJ9.";

const withToken = (headers: KeyValue[]) =>
  headers.map((header) =>
    header.key === "authorization" ? { ...header, value: UNSIGNED } : header,
  );

const unsignedTokenRule: AuthValidationRule = {
  id: "example.UnsignedToken",
  getRuleName: () => "Unsigned Token",
  // Under a second entry, the request might get in by another way.
  decide: ({ operation: { security } }) =>
    security.length === 1 && security.flat().some(({ prefix }) => prefix === "bearer"),
  *apply({ validCase }) {
    const { headers, securityValues } = validCase;
    yield {
      ...validCase,
      name: "Unsigned token",
      headers: withToken(headers),
      securityValues: { ...securityValues, headers: withToken(securityValues.headers) },
      expectedStatusCode: 401,
      needToComplete: false,
    };
  },
};

export default {
  id: "unsigned-token",
  extraAuthRules: () => [unsignedTokenRule],
} satisfies TestGenerationModule;
