import { rmSync, writeFileSync } from "node:fs";
import { homedir, userInfo } from "node:os";
import { dirname, join } from "node:path";
import { shellQuote } from "../base/shell.ts";

/**
 * Writes the script that a terminal runs, and gives its path. The script starts the user's login shell for its
 * environment, and that shell runs the script again, to start `command`. So no path is ever quoted for that shell.
 */
export function writeLauncher(folder: string, command: string[], env: NodeJS.ProcessEnv): string {
  const file = join(folder, "liaison.command");
  const spareFolders = [env.PATH, dirname(process.execPath)].filter(Boolean).join(":");
  const script = `#!/bin/sh
if [ "\${1-}" = --start ]; then
  PATH="$PATH:$LIAISON_PATH":${shellQuote(spareFolders)}
  export PATH
  unset LIAISON_LAUNCHER LIAISON_PATH
  # These terminals close with their command, which would take the summary off the screen.
  case "\${TMUX:+tmux}\${TERM_PROGRAM-}\${ALACRITTY_WINDOW_ID:+alacritty}" in
    tmux*) tmux set-option -w -t "$TMUX_PANE" remain-on-exit on 2>/dev/null ;;
    ghostty* | iTerm.app* | *alacritty)
      ${command.map(shellQuote).join(" ")}
      printf '\\nPress Return to close this window. '
      read -r _
      exit ;;
  esac
  exec ${command.map(shellQuote).join(" ")}
fi

HOME=${shellQuote(env.HOME ?? homedir())}
LIAISON_LAUNCHER=${shellQuote(file)}
LIAISON_PATH=$PATH
export HOME LIAISON_LAUNCHER LIAISON_PATH
shell=${env.SHELL ? shellQuote(env.SHELL) : `\${SHELL:-${shellQuote(accountShell())}}`}
start='exec /bin/sh "$LIAISON_LAUNCHER" --start'
case $shell in
  *csh) exec "$shell" -i -c "$start" ;;
  */nu | */xonsh | */elvish | */pwsh) shell=/bin/zsh ;;
esac
[ -x "$shell" ] || shell=/bin/sh
exec "$shell" -l -i -c "$start"
`;
  // A shell may still be reading the old one.
  rmSync(file, { force: true });
  writeFileSync(file, script, { mode: 0o700 });
  return file;
}

function accountShell(): string {
  try {
    return userInfo().shell || "/bin/sh";
  } catch {
    // The user has no entry in the password database.
    return "/bin/sh";
  }
}
