import type { ToolInfo } from "../../gateway/types.ts";
import { wordsOf } from "../names.ts";
import { parametersOf } from "../schema/shape.ts";
import { docComment, propertyKey, typeText } from "../schema/type-text.ts";

/** A TypeScript module with each tool's types and a client over any runtime. It imports nothing. */
export function typedClient(server: string, tools: readonly ToolInfo[]): string {
  const taken = new Set<string>();
  const entries = tools.map((tool) => ({ tool, stem: unique(pascal(tool.name), taken) }));

  const types = entries.flatMap(({ tool, stem }) => [
    `export type ${stem}Input = ${inputType(tool)};`,
    ...(tool.outputSchema ? [`export type ${stem}Output = ${typeText(tool.outputSchema, { documented: true })};`] : []),
  ]);
  const methods = entries.map(({ tool, stem }) => {
    const optional = parametersOf(tool.inputSchema).every(({ required }) => !required);
    const name = propertyKey(stem.replace(/^\p{Lu}+(?!\p{Ll})|^./u, (first) => first.toLowerCase()));
    const call = `runtime.callTool(${JSON.stringify(`${server}.${tool.name}`)}, args${optional ? " ?? {}" : ""})`;
    const typed = tool.outputSchema ? ` as Promise<Result & { json: ${stem}Output }>` : "";
    return `    ${docComment(tool.description, "    ")}${name}: (args${optional ? "?" : ""}: ${stem}Input) =>\n      ${call}${typed},`;
  });

  return `// Written by \`liaison mcp generate types\`. Generate it again when the server's tools change.

${types.join("\n\n")}

/** Give it the result of \`createRuntime()\` from claude-call-liaison. */
export function create${pascal(server)}Client<Result>(runtime: {
  callTool(address: string, args: Record<string, unknown>): Promise<Result>;
}) {
  return {
${methods.join("\n")}
  };
}
`;
}

/** Arguments are an object, whatever else the schema claims. */
function inputType({ inputSchema }: ToolInfo): string {
  const { const: _const, enum: _enum, nullable: _nullable, ...rest } = inputSchema;
  return typeText({ ...rest, type: "object" }, { documented: true });
}

function pascal(name: string): string {
  const words = wordsOf(name.replace(/[^\w]/g, " ")).map((word) => word.charAt(0).toUpperCase() + word.slice(1));
  return words.join("").replace(/^(?![A-Z])/, "Tool");
}

/** Without regard to case, because the method's name loses some of it. */
function unique(name: string, taken: Set<string>): string {
  let free = name;
  for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${name}${count}`;
  taken.add(free.toLowerCase());
  return free;
}
