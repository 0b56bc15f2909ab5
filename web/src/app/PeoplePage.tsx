import { Page } from "@/components/Page";
import { DirectoryWarning } from "@/features/directory/DirectoryWarning";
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
      lead="Every person and service account."
      actions={
        <>
          <SignEveryoneOut />
          <ImportPeople />
          <AddServiceAccount FirstKeyDialog={CreateServiceKeyDialog} />
          <AddPerson />
        </>
      }
    >
      <DirectoryWarning />
      <PeopleList KeysDialog={ServiceKeysDialog} />
    </Page>
  );
}
