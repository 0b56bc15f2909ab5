import type { Schemas } from "./types";

/** What a sign-in still needs. There is a challenge only if a code will do. */
export interface SecondFactor {
  challenge?: string;
  methods: string[];
}

/** A refused or failed call, in the shape of the contract's error. */
export class ApiError extends Error {
  constructor(
    readonly error: string,
    message: string,
    readonly fields: Record<string, string> = {},
    readonly secondFactor: SecondFactor = { methods: [] },
  ) {
    super(message);
  }
}

/** Reads a failed reply, which a proxy in front of the server may have written instead. */
export async function errorFrom(response: Response): Promise<ApiError> {
  const body: Partial<Schemas["Error"]> | null = await response.json().catch(() => null);
  if (typeof body?.error === "string" && typeof body.message === "string") {
    return new ApiError(body.error, body.message, body.fields, {
      challenge: body.challenge,
      methods: body.methods ?? [],
    });
  }
  return new ApiError(
    "unexpected_reply",
    `Something other than Stagedoor answered, with status ${response.status}. If it is behind a proxy, check that both are running.`,
  );
}

export function isApiError(error: unknown, code: string): error is ApiError {
  return error instanceof ApiError && error.error === code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : "Something went wrong.";
}

/** A problem with one field, found before anything was sent. */
export function fieldError(name: string, problem: string): ApiError {
  return new ApiError("invalid_request", problem, { [name]: problem });
}
