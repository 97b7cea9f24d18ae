import { createRequire } from "node:module";

createRequire(`${process.env.SERVER_MODULES}/`)("asana").ApiClient.instance.basePath = process.env.MOCK_URL;
