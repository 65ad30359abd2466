// Light or dark, as the scene or else the system says.

import { byId, setAttribute } from "../dom.js";
import { rules } from "./rules.js";
import { change, on, refresh, state } from "./scene.js";

const systemDark = matchMedia("(prefers-color-scheme: dark)");

export function prefersDark() {
  const theme = state.query.theme ?? "auto";
  return theme === "auto" ? systemDark.matches : theme === "dark";
}

function showTheme() {
  const root = document.documentElement;
  const theme = prefersDark() ? "dark" : "light";
  if (root.dataset.theme === theme) return;
  root.dataset.theme = theme;
  for (const [key, colour] of Object.entries(rules.colours[theme])) {
    root.style.setProperty(`--colour-${key}`, colour);
  }
  setAttribute(byId("theme-toggle"), "aria-pressed", prefersDark());
}

export function startTheme() {
  showTheme();
  on("rest", showTheme);
  byId("theme-toggle").onclick = () => change({ theme: prefersDark() ? "light" : "dark" });
  systemDark.addEventListener("change", refresh);
}
