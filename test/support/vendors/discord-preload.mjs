import { createRequire } from "node:module";

createRequire(`${process.env.SERVER_MODULES}/`)("discord.js").DefaultRestOptions.api = `${process.env.MOCK_URL}/api`;
