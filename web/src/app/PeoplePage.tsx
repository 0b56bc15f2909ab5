import { Page } from "@/components/Page";
import { ImportPeople } from "@/features/import/ImportPeople";
import { AddPerson } from "@/features/people/AddPerson";
import { PeopleList } from "@/features/people/PeopleList";

export function PeoplePage() {
  return (
    <Page
      title="People"
      lead="Everyone who can sign in. Changes hold at once, in every app."
      actions={
        <>
          <ImportPeople />
          <AddPerson />
        </>
      }
    >
      <PeopleList />
    </Page>
  );
}
