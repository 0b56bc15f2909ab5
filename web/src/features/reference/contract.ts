/** The parts of OpenAPI 3.0 that the contract uses. */

export interface Schema {
  $ref?: string;
  type?: string;
  format?: string;
  description?: string;
  nullable?: boolean;
  enum?: (string | number | boolean | null)[];
  required?: string[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | boolean;
  items?: Schema;
  allOf?: Schema[];
  minimum?: number;
}

export interface Parameter {
  name: string;
  in: string;
  required?: boolean;
  description?: string;
  schema?: Schema;
}

/** A request's body, or a reply. */
export interface Message {
  description?: string;
  content?: Record<string, { schema?: Schema }>;
}

type Ref = { $ref: string };

interface Declared {
  operationId: string;
  summary?: string;
  description?: string;
  tags?: string[];
  security?: unknown[];
  parameters?: (Parameter | Ref)[];
  requestBody?: Message | Ref;
  responses: Record<string, Message | Ref>;
  "x-role"?: string;
  "x-keys"?: string;
  "x-fresh"?: boolean;
  "x-unfinished"?: boolean;
  "x-enrolling"?: boolean;
}

const METHODS = ["get", "head", "post", "put", "patch", "delete"] as const;

export interface Contract {
  paths: Record<string, Partial<Record<(typeof METHODS)[number], Declared>> & Pick<Declared, "parameters">>;
  components: {
    schemas: Record<string, Schema>;
    parameters?: Record<string, Parameter>;
    requestBodies?: Record<string, Message>;
    responses?: Record<string, Message>;
  };
}

export interface Operation extends Omit<Declared, "parameters" | "requestBody" | "responses"> {
  method: string;
  path: string;
  parameters: Parameter[];
  body?: Message;
  replies: [status: string, reply: Message][];
}

const nameIn = (ref: string) => ref.slice(ref.lastIndexOf("/") + 1);

function follow<T extends object>(item: T | Ref, shared: Record<string, T> = {}): T[] {
  const found = "$ref" in item ? shared[nameIn(item.$ref)] : item;
  return found ? [found] : [];
}

/** Every operation, in the contract's order, with its references followed. */
export function operationsOf({ paths, components }: Contract): Operation[] {
  return Object.entries(paths).flatMap(([path, item]) =>
    METHODS.flatMap((method) => {
      const declared = item[method];
      if (!declared) return [];
      const { parameters = [], requestBody, responses, ...rest } = declared;
      return {
        ...rest,
        method: method.toUpperCase(),
        path,
        parameters: [...(item.parameters ?? []), ...parameters].flatMap((one) =>
          follow(one, components.parameters),
        ),
        body: requestBody && follow(requestBody, components.requestBodies)[0],
        replies: Object.entries(responses).flatMap(([status, reply]) =>
          follow(reply, components.responses).map((found): [string, Message] => [status, found]),
        ),
      };
    }),
  );
}

/** A schema with its reference followed and its `allOf` merged. Those inside it are left for when they are needed. */
export function flatten(contract: Contract, { $ref, allOf = [], ...own }: Schema = {}): Schema {
  const bases = [...($ref ? [contract.components.schemas[nameIn($ref)]] : []), ...allOf];
  const merged: Schema = {};
  for (const part of [...bases.map((base) => flatten(contract, base)), own]) {
    const properties = part.properties ? { ...merged.properties, ...part.properties } : merged.properties;
    Object.assign(merged, part, {
      properties,
      required: [...(merged.required ?? []), ...(part.required ?? [])],
    });
  }
  return merged;
}
