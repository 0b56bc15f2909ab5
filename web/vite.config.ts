import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

// The Host is kept, so that the server's Origin check sees the page as its own.
const server = { target: "http://127.0.0.1:8080", changeOrigin: false };

export default defineConfig({
  // Relative, because the server decides the base path at run time through <base href>.
  base: "./",
  plugins: [react()],
  resolve: { tsconfigPaths: true },
  build: {
    // The CSP allows no data: fonts.
    assetsInlineLimit: 0,
    license: { fileName: "licenses.txt" },
  },
  server: { proxy: { "/api/": server, "/socket.io": { ...server, ws: true } } },
});
