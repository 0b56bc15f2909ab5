import { expect, test } from "vitest";
import { loginRoute, secondFactorIn } from "./secondFactor";

test.each([[{ challenge: "a+b/c", methods: ["totp", "passkey"] }], [{ methods: ["passkey"] }], [undefined]])(
  "Login's address carries %j beside the page that was asked for",
  (needed) => {
    const { searchParams } = new URL(loginRoute("/reels?a=1&b=2#end", needed), "http://localhost");
    expect(secondFactorIn(searchParams)).toEqual(needed);
    expect(searchParams.get("next")).toBe("/reels?a=1&b=2#end");
  },
);
