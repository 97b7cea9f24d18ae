import { cpus, loadavg, totalmem, type } from "node:os";
import { figure, isMet, type Row } from "./measure.ts";

/** The rows as Markdown, with their notes and the machine that they were measured on. */
export function report(rows: readonly Row[]): string {
  const missed = rows.filter((row) => !isMet(row)).length;
  return [
    "| Measure | Ours | Baseline | Ratio | Target | Result |",
    "|---|--:|---|--:|--:|---|",
    ...rows.map((row) => `| ${cells(row).join(" | ")} |`),
    "",
    ...rows.flatMap(({ note }) => (note ? [`- ${note}`] : [])),
    "",
    `${rows.length - missed} met, ${missed} missed. ${machine()}`,
  ].join("\n");
}

function cells(row: Row): string[] {
  const { measure, baseline, unit, ours, theirs, target } = row;
  const ratio = ours / theirs;
  return [
    measure,
    figure(ours, unit),
    `${baseline}: ${figure(theirs, unit)}`,
    `${ratio.toFixed(ratio < 0.5 ? 3 : 2)}×`,
    `${target}×`,
    isMet(row) ? "met" : "**MISSED**",
  ];
}

function machine(): string {
  const cores = cpus();
  const hardware = `${cores.length} cores of ${cores[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GB`;
  return `${type()} ${process.arch}, ${hardware}, Node ${process.versions.node}; five-minute load ${loadavg()[1]?.toFixed(1)}.`;
}
