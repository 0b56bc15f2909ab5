import { expect, test } from "vitest";
import { describeDevice } from "./device";

test.each([
  [
    "Edge on Windows",
    "Mozilla/5.0 (Windows NT 10.0; Win64; x64) Chrome/140.0.0.0 Safari/537.36 Edg/140.0.0.0",
  ],
  ["Chrome on Android", "Mozilla/5.0 (Linux; Android 10; K) Chrome/140.0.0.0 Mobile Safari/537.36"],
  ["Safari on iPhone", "Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) Version/18.0 Safari/604.1"],
  [
    "Firefox on macOS",
    "Mozilla/5.0 (Macintosh; Intel Mac OS X 10.15; rv:140.0) Gecko/20100101 Firefox/140.0",
  ],
  ["curl", "curl/8.5.0"],
  ["Unknown device", ""],
])("recognises %s", (expected, userAgent) => {
  expect(describeDevice(userAgent)).toBe(expected);
});
