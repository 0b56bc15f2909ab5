import createFetchClient from "openapi-fetch";
import createQueryHooks from "openapi-react-query";
import { base } from "./base";
import type { paths } from "./schema.gen";
import { createTransport, type RefusalHandlers } from "./transport";

export const refusalHandlers: RefusalHandlers = {};

const send = createTransport((request) => fetch(request), refusalHandlers);

/** Plain calls. Each resolves with its data or rejects with an ApiError. */
export const api = createFetchClient<paths>({
  baseUrl: base.href,
  headers: { "X-Requested-With": "stagedoor" },
  fetch: (request) => send(request),
});

/** The same calls as hooks. A mutation made with them refreshes whatever is on screen. */
export const $api = createQueryHooks(api);

/** The options that name one record in a path. */
export function byId(id: string) {
  return { params: { path: { id } } };
}

/** The options that send a file as a multipart field, which the generated types know only as a string. */
export function upload<Field extends string>(field: Field, file: File) {
  const form = new FormData();
  form.set(field, file);
  return { body: { [field]: file.name } as Record<Field, string>, bodySerializer: () => form };
}

/** Follows `next_cursor` through a paged list. */
export const byCursor = {
  pageParamName: "cursor",
  initialPageParam: "",
  getNextPageParam: (page: { next_cursor: string | null }) => page.next_cursor,
};
