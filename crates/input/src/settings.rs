//! How files are to be read.

use encoding_rs::Encoding;

/// How a file holds its names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Whichever is recognised, on standard input too.
    Auto,
    /// One name to a line, judged as it stands.
    Names,
    /// A hosts file.
    Hosts,
    /// The filter rules of an ad blocker.
    Filter,
    /// The settings of dnsmasq, or Unbound's local zones.
    Dnsmasq,
    /// The Public Suffix List.
    Suffixes,
    /// URLs and mail addresses.
    Urls,
    /// Names with comments, or any mix of the five above.
    List,
    /// Columns between commas, semicolons, tabs or bars.
    Csv,
    /// A zone file.
    Zone,
    /// Any text, such as a log, of which only the IDNs are read.
    Text,
}

impl Format {
    /// What a file of this format is read as.
    pub(crate) fn description(self) -> &'static str {
        match self {
            Self::Auto | Self::Names => "one name to a line",
            Self::Hosts => "a hosts file",
            Self::Filter => "filter rules",
            Self::Dnsmasq => "a resolver's settings",
            Self::Suffixes => "a list of public suffixes",
            Self::Urls => "URLs and addresses",
            Self::List => "a list with comments or mixed lines",
            Self::Csv => "columns",
            Self::Zone => "a zone",
            Self::Text => "text",
        }
    }
}

/// What one field of a line holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    /// A U-label or an A-label.
    Label,
    /// Its holder.
    Holder,
    /// Its own table.
    Table,
    /// Anything else.
    Skip,
}

/// Where the caller undoes the escapes of a zone file. Elsewhere, an IDN in such escapes would go
/// unjudged, and so gets a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Escapes {
    #[default]
    Nowhere,
    InZones,
    Everywhere,
}

/// How files are to be read. By default, each file's format is recognised and gives whole names.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The format of every file. Without one, standard input has one name to a line.
    pub format: Option<Format>,
    /// The encoding of files that are neither UTF-8 nor UTF-16.
    pub encoding: Option<&'static Encoding>,
    /// The column of a table that has the names: its title, or its number from 1.
    pub column: Option<String>,
    /// If there are any, each line has these fields.
    pub fields: Vec<Field>,
    /// The first origin of a zone.
    pub origin: Option<String>,
    /// What to take off the end of each name.
    pub suffix: Option<String>,
    /// Whether to take labels in place of whole names: from a zone, those directly below its apex,
    /// and from an export, the names less their common suffix.
    ///
    /// A zone's label comes without escapes, and once for each run of records at or below it.
    pub wants_labels: bool,
    /// Whether a zone also gives the names in its record data, and a fault for a name of raw bytes.
    pub is_audit: bool,
    /// Where the caller undoes the escapes of a zone file.
    pub escapes: Escapes,
}
