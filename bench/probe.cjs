// Preloaded into a process that is being measured: writes what it has used so far, on SIGUSR2 and as it exits.
const fs = require("node:fs");

const file = process.env.PROBE_FILE;

function write() {
  const { userCPUTime, systemCPUTime, maxRSS } = process.resourceUsage();
  const usage = {
    uptime: process.uptime() * 1000,
    cpu: (userCPUTime + systemCPUTime) / 1000,
    memory: process.memoryUsage.rss() / 1e6,
    peak: (maxRSS * 1024) / 1e6,
  };
  fs.writeFileSync(`${file}.next`, JSON.stringify(usage));
  fs.renameSync(`${file}.next`, file);
}

process.on("SIGUSR2", write).on("exit", write);
