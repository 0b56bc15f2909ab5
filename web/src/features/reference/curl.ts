import { isOAuth, isPublic } from "./callers";
import { type Contract, flatten, type Operation, type Schema } from "./contract";

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** A command that calls the operation. Capitals stand for what the reader fills in. */
export function curlFor(contract: Contract, operation: Operation, base: string): string {
  const { method, path, parameters, body } = operation;
  const query = parameters
    .filter((parameter) => parameter.in === "query" && parameter.required)
    .map(({ name, schema }) => `${name}=${example(contract, name, schema)}`);
  const route = path.slice(1).replace(/\{(\w+)\}/g, (_, name: string) => name.toUpperCase());
  const url = base + route + (query.length > 0 ? `?${query.join("&")}` : "");
  const lines = [`curl ${method === "GET" ? "" : method === "HEAD" ? "-I " : `-X ${method} `}${quoted(url)}`];
  if (!isPublic(operation) && !isOAuth(operation)) {
    lines.push(`-H "Authorization: Bearer $${operation["x-keys"] ? "KEY" : "SESSION"}"`);
  }

  const [type, { schema } = {}] = Object.entries(body?.content ?? {})[0] ?? [];
  const fields = exampleFields(contract, flatten(contract, schema));
  if (type === "application/json") {
    lines.push(
      "-H 'Content-Type: application/json'",
      `-d ${quoted(JSON.stringify(Object.fromEntries(fields)))}`,
    );
  } else if (type) {
    const flag = type === "multipart/form-data" ? "-F" : "--data-urlencode";
    lines.push(...fields.map(([name, value]) => `${flag} ${quoted(`${name}=${value}`)}`));
  }
  return lines.join(" \\\n  ");
}

/** The required fields or, where none is, the first. */
function exampleFields(contract: Contract, { properties = {}, required = [] }: Schema): [string, unknown][] {
  const names = required.length > 0 ? required : Object.keys(properties).slice(0, 1);
  return names.map((name) => [name, example(contract, name, properties[name])]);
}

function example(contract: Contract, name: string, declared?: Schema): unknown {
  const schema = flatten(contract, declared);
  if (schema.enum) return schema.enum[0];
  if (schema.format === "binary") return "@FILE";
  if (schema.format === "date-time") return "2030-01-31T00:00:00Z";
  if (schema.type === "array") return [example(contract, name, schema.items)];
  if (schema.type === "object") return Object.fromEntries(exampleFields(contract, schema));
  if (schema.type === "boolean") return true;
  if (schema.type === "integer" || schema.type === "number") return schema.minimum ?? 1;
  return name.toUpperCase();
}
