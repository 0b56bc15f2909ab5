import type { User } from "@/api/types";

/** A dialog about one account, which one feature provides and another opens. */
export interface AccountDialogProps {
  account: User;
  onClose: () => void;
}
