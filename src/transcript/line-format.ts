import { oneLine } from "../base/terminal-text.ts";
import type { Line } from "./events.ts";

/** `L12 [03:15] Name: text`, always on one line, so that speech cannot pose as another line. */
export function formatLine(line: Line, origin: number): string {
  return `L${line.n} [${formatTime(line.at - origin)}] ${oneLine(line.speaker)}: ${oneLine(line.text)}`;
}

/** `mm:ss`; the minutes run on past an hour. */
export function formatTime(milliseconds: number): string {
  const seconds = Math.max(0, Math.floor(milliseconds / 1000));
  return [Math.floor(seconds / 60), seconds % 60].map((part) => String(part).padStart(2, "0")).join(":");
}
