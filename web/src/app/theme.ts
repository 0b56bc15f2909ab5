import { type CSSVariablesResolver, createTheme } from "@mantine/core";

const sans = '"Figtree Variable", system-ui, sans-serif';

export const theme = createTheme({
  primaryColor: "plum",
  primaryShade: { light: 8, dark: 7 },
  // biome-ignore format: a palette reads best as one row, light to dark
  colors: {
    plum: ["#f7f2fb", "#ede2f6", "#dcc6ee", "#cbaae6", "#bb93de", "#a274cd", "#8a55b8", "#7a44a9", "#5f2f8a", "#4a236d"],
    dark: ["#ebe6f0", "#cdc5d6", "#b0a7bb", "#8b8197", "#483e54", "#372e42", "#2a2233", "#201a28", "#17121d", "#100c15"],
  },
  black: "#221a2b",
  fontFamily: sans,
  fontSizes: { xs: "0.8125rem", sm: "0.9375rem" },
  headings: {
    fontFamily: '"Fraunces Variable", Georgia, serif',
    fontWeight: "560",
    sizes: { h1: { fontSize: "1.875rem" }, h2: { fontSize: "1.25rem" }, h3: { fontSize: "1.0625rem" } },
  },
  defaultRadius: "md",
  cursorType: "pointer",
  respectReducedMotion: true,
  components: {
    Anchor: { defaultProps: { underline: "always", inherit: true } },
    Badge: { defaultProps: { variant: "light", tt: "none", fw: 600, fz: "xs" } },
    // Nearly every field is required, so the optional ones say so instead.
    InputWrapper: { defaultProps: { withAsterisk: false } },
    // In place, so that a menu stays inside its landmark.
    Menu: {
      defaultProps: {
        withinPortal: false,
        hideDetached: false,
        withInitialFocusPlaceholder: false,
        shadow: "md",
        transitionProps: { duration: 0 },
      },
    },
  },
});

/** Mantine's own greys, reds and greens fall short of WCAG AA contrast as text. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: { "--lamp": "#ffc45c", "--night": "#1d1128" },
  light: {
    "--page": "#f8f6f3",
    "--line": "#e5e0e6",
    "--mantine-color-dimmed": "#655c70",
    "--mantine-color-placeholder": "#736b7d",
    "--mantine-color-error": "#b42323",
    "--mantine-color-red-filled": "#b42323",
    "--mantine-color-red-filled-hover": "#961b1b",
    "--mantine-color-red-light-color": "#961b1b",
    "--mantine-color-green-light-color": "#1a5c2b",
    "--mantine-color-yellow-light-color": "#6b4500",
  },
  dark: {
    "--page": "var(--mantine-color-dark-8)",
    "--line": "var(--mantine-color-dark-5)",
    "--mantine-color-placeholder": "#9f96ab",
    "--mantine-color-error": "#ff9494",
    "--mantine-color-yellow-light": "#46361a",
    "--mantine-color-red-light": "#521f28",
    "--mantine-color-plum-light": "#3a2553",
    "--mantine-color-plum-light-hover": "#472d65",
    "--mantine-color-gray-light": "var(--mantine-color-dark-5)",
    "--mantine-color-gray-light-hover": "var(--mantine-color-dark-4)",
    "--mantine-color-red-filled": "#c92a2a",
    "--mantine-color-red-filled-hover": "#b42323",
  },
});
