import { Badge, Stack, Text, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { base } from "@/api/base";
import { Copyable } from "@/components/Copyable";
import { whoMayCall } from "./callers";
import type { Contract, Message, Operation } from "./contract";
import { curlFor } from "./curl";
import { Disclosure } from "./Disclosure";
import { Fields, fieldsOf } from "./Fields";
import { Prose } from "./Prose";
import classes from "./Reference.module.css";

const colors: Record<string, string> = { GET: "gray", POST: "green", PUT: "yellow", DELETE: "red" };

interface Props {
  contract: Contract;
  operation: Operation;
}

export function OperationEntry({ contract, operation }: Props) {
  const summary = (
    <>
      <Badge component="span" color={colors[operation.method]} w="4.5rem">
        {operation.method}
      </Badge>{" "}
      <code className={classes.name}>{operation.path}</code>{" "}
      <Text span size="sm" c="dimmed">
        <Prose text={operation.summary} />
      </Text>
    </>
  );
  return (
    <Disclosure summary={summary} className={classes.operation}>
      <Description contract={contract} operation={operation} />
    </Disclosure>
  );
}

function Description({ contract, operation }: Props) {
  const parameters = operation.parameters.map((parameter) => ({
    ...parameter,
    notes: [`in the ${parameter.in}`, ...(parameter.required ? ["required"] : [])],
  }));
  return (
    <Stack py="sm" fz="sm">
      {operation.description && (
        <Text size="sm">
          <Prose text={operation.description} />
        </Text>
      )}
      <Part title="Who may call it">
        <Prose text={whoMayCall(operation)} />
      </Part>
      {parameters.length > 0 && (
        <Part title="Parameters">
          <Fields contract={contract} fields={parameters} />
        </Part>
      )}
      {operation.body && (
        <Part title="Body">
          <Content contract={contract} message={operation.body} />
        </Part>
      )}
      <Part title="Replies">
        {operation.replies.map(([status, reply]) => (
          <div key={status} className={classes.reply}>
            <b>{status === "default" ? "Otherwise" : status}</b>{" "}
            <Content contract={contract} message={reply} folded={status === "default"} />
          </div>
        ))}
      </Part>
      <Copyable label="Example" text={curlFor(contract, operation, base.href)} />
    </Stack>
  );
}

function Part({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div>
      <Title order={3} mb={4}>
        {title}
      </Title>
      {children}
    </div>
  );
}

function Content({ contract, message, folded }: { contract: Contract; message: Message; folded?: boolean }) {
  const content = message.content ?? {};
  const entries = fieldsOf(contract, Object.values(content)[0]?.schema);
  const fields = <Fields contract={contract} fields={entries} />;
  return (
    <>
      <Prose text={message.description} />{" "}
      <Text span size="xs" c="dimmed">
        {Object.keys(content).join(" or ")}
      </Text>
      {folded && entries.length > 0 ? (
        <Disclosure summary="Fields of an error" className={classes.inner}>
          {fields}
        </Disclosure>
      ) : (
        fields
      )}
    </>
  );
}
