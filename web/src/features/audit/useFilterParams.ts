import { useSearchParam } from "@/components/useSearchState";

/** Each filter's value in the address, and the way to change it. */
export function useFilterParams() {
  return {
    action: useSearchParam("action"),
    outcome: useSearchParam("outcome"),
    user_id: useSearchParam("user_id"),
    actor: useSearchParam("actor"),
    target: useSearchParam("target"),
    from: useSearchParam("from"),
    to: useSearchParam("to"),
  };
}

export type FilterParams = ReturnType<typeof useFilterParams>;
