import { useEffect } from "react";
import { io, type Socket } from "socket.io-client";
import { base } from "@/api/base";
import { recheckAccess, reloadAccess } from "@/session/access";

interface ServerEvents {
  "session:expiring": (event: { expires_at: string }) => void;
  "session:extended": (event: { expires_at: string }) => void;
  "session:expired": (event: { message: string }) => void;
}

const RETRY_MS = 5000;

/** Follows the session over Socket.IO. `onWarning` gets the time of its end, or null once that has moved away. */
export function useSessionEvents(onWarning: (expiresAt: string | null) => void) {
  useEffect(() => {
    const socket: Socket<ServerEvents> = io({
      path: `${base.pathname}socket.io/`,
      transports: ["websocket"],
      forceNew: true,
    });
    let retry: ReturnType<typeof setTimeout> | undefined;
    const connectLater = () => {
      retry = setTimeout(() => socket.connect(), RETRY_MS);
    };

    socket.on("connect", () => onWarning(null));
    socket.on("session:expiring", (event) => onWarning(event.expires_at));
    socket.on("session:extended", () => onWarning(null));
    // The server has the last word: another tab may have put a new cookie in place of this one.
    socket.on("session:expired", () => reloadAccess().catch(() => {}));
    socket.on("disconnect", (reason) => {
      if (reason === "io server disconnect") connectLater();
    });
    socket.on("connect_error", (error) => {
      // The client retries after a network fault by itself, but not after a refusal.
      if (socket.active) return;
      if (["unavailable", "too_many_attempts"].includes(error.message)) connectLater();
      else recheckAccess();
    });

    return () => {
      clearTimeout(retry);
      socket.disconnect();
    };
  }, [onWarning]);
}
