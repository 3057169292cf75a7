import { earbench } from './cli.js';

/** The flags that a command's help lists, such as `flagsOf('hil run')`. */
export async function flagsOf(command) {
  const { stdout } = await earbench([...command.split(' '), '--help']);
  const lines = stdout.match(/^ +(-\w, )?--[\w-]+(, --[\w-]+)*/gm);
  return lines.flatMap((line) => line.match(/--[\w-]+/g)).filter((flag) => !/^--(help|version)$/.test(flag));
}
