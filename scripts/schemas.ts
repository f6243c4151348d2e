// Writes the JSON Schemas of suite files and of the config to schemas/.
import { publishedSchemas } from "./schemas/published.ts";

for (const [path, text] of Object.entries(publishedSchemas())) {
  await Bun.write(`${import.meta.dir}/../${path}`, text);
}
