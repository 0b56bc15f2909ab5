import { ApiError, errorFrom } from "./errors";

const SESSION_DOUBTS = ["invalid_token", "password_change_required", "factor_enrolment_required"];

/** Set by whichever part of the page can deal with each refusal. */
export interface RefusalHandlers {
  /** The session seems to be over, or to owe a step. */
  invalidSession?: () => void;
  /** Resolves to true once the person has proved who they are, or to false if they decline. */
  reauthenticate?: () => Promise<boolean>;
}

/** Wraps fetch so that every failure is an ApiError, and a call that needs fresh proof is sent again after it. */
export function createTransport(fetch: (request: Request) => Promise<Response>, handlers: RefusalHandlers) {
  return async function send(request: Request, mayRetry = true): Promise<Response> {
    const response = await fetch(request.clone()).catch((cause: unknown) => {
      if (request.signal.aborted) throw cause;
      throw new ApiError(
        "network",
        "Stagedoor did not answer. Check your connection, and that it is running.",
      );
    });
    if (response.ok) return response;

    const error = await errorFrom(response);
    if (SESSION_DOUBTS.includes(error.error)) handlers.invalidSession?.();
    if (error.error === "reauthentication_required" && mayRetry && handlers.reauthenticate) {
      if (await handlers.reauthenticate()) return send(request, false);
      throw new ApiError("cancelled", "Nothing was changed.");
    }
    throw error;
  };
}
