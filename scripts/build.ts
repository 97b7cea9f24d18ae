import { relative } from "node:path";
import { bundle, dropIn, root } from "./bundle.ts";
import { writeDeclarations } from "./declarations.ts";

await bundle();
writeDeclarations();
console.error(`Built ${relative(root, dropIn)}/`);
