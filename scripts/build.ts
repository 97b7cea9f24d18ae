import { relative } from "node:path";
import { bundle, dropIn, root } from "./bundle.ts";

await bundle();
console.error(`Built ${relative(root, dropIn)}/`);
