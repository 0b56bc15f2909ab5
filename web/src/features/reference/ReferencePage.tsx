import { Button, Text } from "@mantine/core";
import { IconSearch } from "@tabler/icons-react";
import { useQuery } from "@tanstack/react-query";
import { load } from "js-yaml";
import { base } from "@/api/base";
import { api } from "@/api/client";
import { Empty } from "@/components/Empty";
import { Loaded } from "@/components/Loaded";
import { Page } from "@/components/Page";
import { SearchField } from "@/components/SearchField";
import { Section } from "@/components/Section";
import { useSearchParam } from "@/components/useSearchState";
import { useVersion } from "@/components/useVersion";
import { type Contract, operationsOf } from "./contract";
import { OperationEntry } from "./OperationEntry";
import { Prose } from "./Prose";
import { byTopic } from "./topics";

const HOW_TO_CALL =
  "In the examples, `$KEY` is an API key, `$SESSION` is the `token` that `POST /api/auth/login` returns, and other capitals are yours to fill in. `PUT` changes only the fields that it is sent.";

async function loadContract() {
  const { data = "" } = await api.GET("/api/openapi.yaml", { parseAs: "text" });
  // The server's own file, which its tests validate.
  const contract = load(data) as Contract;
  return { contract, operations: operationsOf(contract) };
}

export function ReferencePage() {
  const query = useQuery({ queryKey: ["contract"], queryFn: loadContract, staleTime: "static" });
  const [search, setSearch] = useSearchParam("q");
  const version = useVersion();
  return (
    <Page
      title="API reference"
      lead={`Every route of this server${version ? `, which runs Stagedoor ${version}` : ""}.`}
      actions={
        <Button component="a" href={`${base}api/openapi.yaml`} download="openapi.yaml" variant="default">
          Download openapi.yaml
        </Button>
      }
    >
      <Text size="sm">
        <Prose text={HOW_TO_CALL} />
      </Text>
      <SearchField
        aria-label="Search the API"
        placeholder="Search by path or purpose"
        maw="24rem"
        value={search}
        onChange={setSearch}
      />
      <Loaded query={query}>
        {({ contract, operations }) => {
          const topics = byTopic(operations, search);
          if (topics.length === 0) return <Empty icon={IconSearch} title="No route matches" />;
          return topics.map(([topic, members]) => (
            <Section key={topic} title={topic} wide>
              <div>
                {members.map((operation) => (
                  <OperationEntry key={operation.operationId} contract={contract} operation={operation} />
                ))}
              </div>
            </Section>
          ));
        }}
      </Loaded>
    </Page>
  );
}
