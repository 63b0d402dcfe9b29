//! Reads a policy: one setting to a line, and the lists that it names.

// Each module uses only those above it. Blank lines protect the order from the formatter.
pub mod problem;

pub mod source;

mod words;

mod names;

mod list;

use idnaprops::{Flags, Options};

use self::problem::{Problem, Quoted, malformed};
use self::source::{Files, Source};
use self::words::{ACTIONS, ANSWERS, PRESETS, SETTINGS, SWITCHES, Setting, choose};
use crate::actions::ByRule;
use crate::deception::Switches;
use crate::finding::{Action, Offence};
use crate::records::Records;

const DEFAULT_LOG_RATE: u32 = 10;
const MAX_LOG_RATE: u32 = 1_000_000;

/// What a policy has said so far. Where it says a thing twice, the later line holds.
pub struct Policy {
    pub options: Options,
    pub invalid: Action,
    pub deceptive: Action,
    pub own_actions: ByRule<Option<Action>>,
    pub log_rate: u32,
    pub records: Records,
    preset: Switches,
    /// Single rules stand apart from the preset, so that the order of the lines does not matter.
    enabled: Switches,
    disabled: Switches,
}

impl Policy {
    /// What holds before any policy is read: only validity is checked.
    pub fn new() -> Self {
        Self {
            options: Options::default(),
            invalid: Action::Count,
            deceptive: Action::Count,
            own_actions: [None; Offence::COUNT],
            log_rate: DEFAULT_LOG_RATE,
            records: Records::default(),
            preset: Switches::NONE,
            enabled: Switches::NONE,
            disabled: Switches::NONE,
        }
    }

    pub fn switches(&self) -> Switches {
        Switches((self.preset.0 | self.enabled.0) & !self.disabled.0)
    }

    /// Reads the policy in the file at `path`.
    pub fn read_file(&mut self, path: &[u8], files: &mut dyn Files) -> Result<(), Problem> {
        let mut source = Source::new(files, path);
        let bytes = source.read(path)?;
        self.read(&bytes, path, &mut source)
    }

    /// Reads a policy from memory.
    pub fn read_text(&mut self, bytes: &[u8], files: &mut dyn Files) -> Result<(), Problem> {
        let mut source = Source::new(files, b"");
        source.spend(bytes.len())?;
        self.read(bytes, b"", &mut source)
    }

    fn read(&mut self, bytes: &[u8], path: &[u8], source: &mut Source<'_>) -> Result<(), Problem> {
        self.preset = Switches::DEFAULT;
        let text = source::text(bytes, path)?;
        source::each_line(&text, path, |line| {
            let line = source::without_comment(line)?;
            if line.is_empty() {
                return Ok(());
            }
            let (word, value) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
            let value = source::unquoted(value.trim_start());
            match choose(&SETTINGS, word, "a setting")? {
                _ if value.is_empty() => Err(malformed!("{} needs a value", Quoted(word))),
                Setting::Name(role) => names::add(&mut self.records, role, value),
                Setting::List(role) => {
                    let path = source.beside_the_policy(value)?;
                    list::read(&mut self.records, role, &source.read(&path)?, &path)
                }
                setting => self.set(setting, value),
            }
        })
    }

    /// Applies one of the settings that a server has in its own configuration.
    pub fn set_for_server(&mut self, name: &str, value: &str) -> Result<(), Problem> {
        let setting = choose(&words::SERVER_SETTINGS, name, "a setting")?;
        self.set(setting, value).map_err(|problem| problem.placed(name.as_bytes(), 0))
    }

    fn set(&mut self, setting: Setting, value: &str) -> Result<(), Problem> {
        let quoted = Quoted(value);
        match setting {
            Setting::Preset => self.preset = choose(&PRESETS, value, "a preset")?,
            Setting::Enable => {
                let rule = choose(&SWITCHES, value, "a rule")?;
                (self.enabled.0, self.disabled.0) =
                    (self.enabled.0 | rule.0, self.disabled.0 & !rule.0);
            }
            Setting::Disable => self.disabled.0 |= choose(&SWITCHES, value, "a rule")?.0,
            Setting::Invalid => self.invalid = choose(&ACTIONS, value, "an action")?,
            Setting::Deceptive => self.deceptive = choose(&ACTIONS, value, "an action")?,
            Setting::Action => {
                let (rule, action) = value.split_once(char::is_whitespace).ok_or_else(|| {
                    malformed!(
                        "action needs a rule and what to do, as in action look-alike refused"
                    )
                })?;
                let rule = words::choose_rule(rule)?;
                let action = choose(&ACTIONS, action.trim_start(), "an action")?;
                self.own_actions[rule.index()] = Some(action);
            }
            Setting::AllowEmoji => {
                let admits = choose(&ANSWERS, value, "an answer")?;
                let flags = if admits { Flags::ALLOW_SYMBOLS } else { Flags::NONE };
                self.options = self.options.with_flags(flags).map_err(|why| malformed!("{why}"))?;
            }
            Setting::UnicodeVersion => {
                let options = value.parse().and_then(|version| self.options.with_unicode(version));
                self.options = options.map_err(|_| {
                    malformed!(
                        "{quoted} is not a Unicode version that the library knows, such as 15.1.0"
                    )
                })?;
            }
            Setting::LogRate => {
                let rate = value.parse().ok().filter(|&rate| rate <= MAX_LOG_RATE);
                self.log_rate = rate.ok_or_else(|| {
                    malformed!("{quoted} is not a whole number from 0 to {MAX_LOG_RATE}")
                })?;
            }
            Setting::Policy | Setting::Name(_) | Setting::List(_) => {}
        }
        Ok(())
    }
}

/// Whether a server's setting names the policy's file.
pub fn is_policy_setting(name: &str) -> bool {
    matches!(choose(&words::SERVER_SETTINGS, name, ""), Ok(Setting::Policy))
}
