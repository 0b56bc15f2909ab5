import { Text } from "@mantine/core";
import { type Contract, flatten, type Schema } from "./contract";
import { Disclosure } from "./Disclosure";
import { Prose } from "./Prose";
import classes from "./Reference.module.css";

export interface FieldEntry {
  name: string;
  schema?: Schema;
  description?: string;
  /** Such as "required". */
  notes: string[];
}

/** The fields of an object, or of the objects in a list. */
export function fieldsOf(contract: Contract, declared?: Schema): FieldEntry[] {
  const { items, properties = {}, required = [] } = flatten(contract, declared);
  if (items) return fieldsOf(contract, items);
  return Object.entries(properties).map(([name, schema]) => ({
    name,
    schema,
    notes: required.includes(name) ? ["required"] : [],
  }));
}

export function Fields({ contract, fields }: { contract: Contract; fields: FieldEntry[] }) {
  if (fields.length === 0) return null;
  return (
    <ul className={classes.fields}>
      {fields.map(({ name, schema, description, notes }) => {
        const inner = fieldsOf(contract, schema);
        return (
          <li key={name}>
            <code className={classes.name}>{name}</code>{" "}
            <Text span size="xs" c="dimmed">
              {[typeOf(contract, schema), ...notes].join(" · ")}
            </Text>
            <div>
              <Prose text={description ?? flatten(contract, schema).description} />
            </div>
            {inner.length > 0 && (
              <Disclosure summary={`Fields of ${name}`} className={classes.inner}>
                <Fields contract={contract} fields={inner} />
              </Disclosure>
            )}
          </li>
        );
      })}
    </ul>
  );
}

function typeOf(contract: Contract, declared?: Schema): string {
  const { type = "any", format, items, nullable, enum: values } = flatten(contract, declared);
  const orNull = nullable ? ", or null" : "";
  if (values) return `one of ${values.map((value) => JSON.stringify(value)).join(", ")}${orNull}`;
  if (items) return `list, each ${typeOf(contract, items)}${orNull}`;
  return (format && type === "string" ? `string (${format})` : type) + orNull;
}
