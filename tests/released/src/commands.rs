//! What a script may rely on in a command line.

use clap::{Arg, Command};

use crate::Facts;

const NEEDS: &str = " needs:";

/// The facts of a built `command` and of its subcommands. Each starts with `words`.
pub fn facts(words: &str, command: &Command) -> Facts {
    let mut facts = Facts::new();
    facts.insert(needs(words, command));
    for argument in command.get_arguments() {
        if argument.get_id() == "help" {
            continue;
        }
        for spelling in spellings(argument) {
            facts.extend(argument_facts(&format!("{words} {spelling}"), argument));
        }
    }
    for subcommand in command.get_subcommands() {
        if subcommand.get_name() == "help" {
            continue;
        }
        for name in subcommand.get_all_aliases().chain([subcommand.get_name()]) {
            facts.extend(self::facts(&format!("{words} {name}"), subcommand));
        }
    }
    facts
}

/// A line such as `stomprack amp needs: #1 #2 #3`. It is the one fact that may become less strict.
fn needs(words: &str, command: &Command) -> String {
    let mut fact = format!("{words}{NEEDS}");
    for argument in command.get_arguments() {
        if argument.is_required_set() {
            fact += " ";
            fact.extend(spellings(argument).pop());
        }
    }
    if command.is_subcommand_required_set() {
        fact += " COMMAND";
    }
    fact
}

/// Whether `released` says what a command needed, and that command needs no more today.
pub fn needs_no_more(released: &str, today: &Facts) -> bool {
    let Some((words, needed)) = released.split_once(NEEDS) else {
        return false;
    };
    let start = format!("{words}{NEEDS}");
    let was_needed = |argument| needed.split_whitespace().any(|old| old == argument);
    let needs = today.iter().find_map(|fact| fact.strip_prefix(&start));
    needs.is_some_and(|needs| needs.split_whitespace().all(was_needed))
}

/// Such as `-o` and `--out`, or `#2` for the second positional argument. The usual one is last.
fn spellings(argument: &Arg) -> Vec<String> {
    let shorts = argument.get_all_short_aliases().unwrap_or_default();
    let shorts = shorts.into_iter().chain(argument.get_short());
    let longs = argument.get_all_aliases().unwrap_or_default();
    let longs = longs.into_iter().chain(argument.get_long());

    let mut spellings = Vec::new();
    spellings.extend(argument.get_index().map(|index| format!("#{index}")));
    spellings.extend(shorts.map(|letter| format!("-{letter}")));
    spellings.extend(longs.map(|name| format!("--{name}")));
    spellings
}

fn argument_facts(words: &str, argument: &Arg) -> Vec<String> {
    let count = argument.get_num_args().expect("the command is built");
    let mut facts = Vec::new();
    if count.min_values() == 0 {
        facts.push(words.to_owned());
    }
    if count.takes_values() {
        facts.push(format!("{words} VALUE"));
        for choice in argument.get_possible_values() {
            facts.extend(
                choice
                    .get_name_and_aliases()
                    .map(|name| format!("{words} = {name}")),
            );
        }
    }
    if count.max_values() > 1 || matches!(argument.get_action(), clap::ArgAction::Append) {
        facts.push(format!("{words} MANY"));
    }
    facts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lost_by(change: impl FnOnce(Command) -> Command) -> Vec<String> {
        let play = Command::new("play")
            .arg(Arg::new("file").required(true))
            .arg(Arg::new("mode").long("mode").value_parser(["loud", "soft"]));
        let facts_with = |play| {
            let mut command = Command::new("tool").subcommand(play);
            command.build();
            facts("tool", &command)
        };
        let released = Vec::from_iter(facts_with(play.clone())).join("\n");
        let lost = crate::lost(&released, &facts_with(change(play)));
        lost.into_iter().map(String::from).collect()
    }

    #[test]
    fn a_command_may_take_more_and_need_less() {
        assert!(lost_by(|play| play.arg(Arg::new("gain").long("gain"))).is_empty());
        assert!(lost_by(|play| play.mut_arg("file", |file| file.required(false))).is_empty());
        assert!(lost_by(|play| play.name("start").alias("play")).is_empty());
    }

    #[test]
    fn a_command_may_not_take_less_or_need_more() {
        let fewer = lost_by(|play| play.mut_arg("mode", |mode| mode.value_parser(["loud"])));
        assert_eq!(fewer, ["tool play --mode = soft"]);
        let renamed = lost_by(|play| play.mut_arg("mode", |mode| mode.long("style")));
        assert!(renamed.contains(&"tool play --mode VALUE".into()));
        let stricter = lost_by(|play| play.mut_arg("mode", |mode| mode.required(true)));
        assert_eq!(stricter, ["tool play needs: #1"]);
    }
}
