import { Page } from "@/components/Page";
import { ImportPeople } from "@/features/import/ImportPeople";
import { CreateServiceKeyDialog } from "@/features/keys/CreateServiceKeyDialog";
import { ServiceKeysDialog } from "@/features/keys/ServiceKeysDialog";
import { AddPerson } from "@/features/people/AddPerson";
import { AddServiceAccount } from "@/features/people/AddServiceAccount";
import { PeopleList } from "@/features/people/PeopleList";
import { SignEveryoneOut } from "@/features/people/SignEveryoneOut";

export function PeoplePage() {
  return (
    <Page
      title="People"
      lead="The people and service accounts that Stagedoor and your apps know."
      actions={
        <>
          <SignEveryoneOut />
          <ImportPeople />
          <AddServiceAccount FirstKeyDialog={CreateServiceKeyDialog} />
          <AddPerson />
        </>
      }
    >
      <PeopleList KeysDialog={ServiceKeysDialog} />
    </Page>
  );
}
