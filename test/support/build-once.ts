import { bundle } from "../../scripts/bundle.ts";

export const setup = bundle;
