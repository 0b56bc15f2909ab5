export const fieldNames: Record<string, string> = {
  ignore: "Ignored",
  username: "Username",
  email: "Email",
  name: "Name",
  first_name: "First name",
  last_name: "Last name",
  role: "Role",
  groups: "Groups",
  status: "Status, in words",
  enabled: "Enabled if yes",
  disabled: "Disabled if yes",
  account_control: "AD account flags",
};

const single = ["username", "email", "name", "first_name", "last_name", "role"];

/** Gives a column a field, which an earlier choice gives up if only one column can hold it. */
export function choose(columns: Record<number, string>, number: number, field: string) {
  const kept = Object.entries(columns).filter(([, other]) => other !== field || !single.includes(field));
  return { ...Object.fromEntries(kept), [number]: field };
}
