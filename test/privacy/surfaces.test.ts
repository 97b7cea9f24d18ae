import { expect, test } from "vitest";
import { call } from "./support.ts";

test.each([
  { app: "Safari", url: "https://app.gusto.com/payroll" },
  { app: "Chrome", url: "https://acme.bamboohr.com/employees" },
  { app: "Chrome", url: "dashboard.stripe.com/payments" },
  { app: "Chrome", url: "https://secure.chase.com/web/auth" },
  { app: "Chrome", url: "https://www.barclays.co.uk/" },
  { app: "Chrome", url: "https://app.carta.com/" },
  { app: "Chrome", url: "https://us-east-1.console.aws.amazon.com/billing/home" },
  { app: "Chrome", url: "https://app.slack.com/client/T0123/D0456ABC" },
  { app: "Chrome", title: "Cap Table 2026 - Google Sheets", url: "https://docs.google.com/spreadsheets/d/1" },
  { app: "Chrome", title: "People - Rippling" },
  { app: "Chrome", title: "Run payroll", url: "https://hr.example.com/payroll" },
  { app: "Numbers", title: "salaries_2026.numbers" },
  { app: "Code", title: "salaries.csv — exports" },
  { app: "Slack", title: "Elena Ruiz (DM) - Acme - Slack" },
  { app: "Discord", title: "@elena - Discord" },
  { app: "Messages" },
  { app: "\u200eWhatsApp" },
])("a private surface silences the call: %j", (surface) => {
  const verdict = call().see(surface);
  expect(verdict).toMatchObject({ level: "silent", category: "screen", line: null, evidence: [] });
  expect(verdict.reason).not.toMatch(/gusto|elena|2026|chase/i);
});

test.each([
  { app: "Code", title: "payroll.ts — billing" },
  { title: "payroll.ts" },
  { app: "Ghostty", title: "~/src/payroll" },
  { app: "Chrome", title: "Fix payroll rounding · Pull Request #12", url: "https://github.com/acme/payroll/pull/12" },
  { app: "Chrome", title: "Payroll", url: "http://localhost:3000/payroll" },
  { app: "Chrome", title: "Invoices | Stripe API Reference", url: "https://docs.stripe.com/api/invoices" },
  { app: "Chrome", url: "https://docs.gusto.com/embedded-payroll" },
  { app: "Chrome", url: "https://purchase.com/?next=chase.com" },
  { app: "Linear", title: "PAY-12 Payroll export times out" },
  { app: "Slack", title: "eng-payroll (Channel) - Acme - Slack" },
  { app: "Chrome", title: "Signal handling in Node" },
  { app: "Chrome", title: "Messages - RabbitMQ" },
  { url: "not a url" },
  {},
])("code and its tools do not: %j", (surface) => {
  expect(call().see(surface)).toEqual({ level: "clear" });
});

test("the screen category can be switched off", () => {
  expect(call({ disable: ["screen"] }).see({ app: "Messages" }).level).toBe("clear");
});

test("the user's own phrase in a window title trips the gate", () => {
  expect(call({ phrases: ["bluebird"] }).see({ title: "Bluebird plan" }).category).toBe("custom");
});
