//! The names and words, in a fixed random order, so that no branch predictor learns them.

use std::fs;
use std::path::{Path, PathBuf};

use idnaprops::{Options, Profile};

const SAMPLES: &str = include_str!("../../c-examples/names.txt");

#[derive(Default)]
pub struct Corpus {
    pub ascii: Vec<String>,
    pub unicode: Vec<String>,
    pub encoded: Vec<String>,
    /// Each script's non-ASCII words.
    pub words: Vec<(String, Vec<String>)>,
}

impl Corpus {
    /// The user's own names, or else `$IDNAPROPS_DATA/corpus`, or else the few samples.
    pub fn load(own_names: Option<&Path>) -> Self {
        let folder =
            std::env::var_os("IDNAPROPS_DATA").map(|data| PathBuf::from(data).join("corpus"));
        let mut corpus = Self::default();
        match (own_names, folder) {
            (Some(path), _) => corpus.add(&read(path)),
            (None, Some(folder)) => corpus.add_folder(&folder),
            (None, None) => {
                eprintln!("IDNAPROPS_DATA is not set: timing a few samples, which proves little");
                corpus.add(SAMPLES);
            }
        }
        for list in [&mut corpus.ascii, &mut corpus.unicode, &mut corpus.encoded] {
            shuffle(list);
        }
        corpus
    }

    /// Every word or, without word lists, every U-label of the names.
    pub fn labels(&self) -> Vec<String> {
        let mut labels: Vec<String> = self.words.iter().flat_map(|(_, all)| all.clone()).collect();
        if labels.is_empty() {
            labels = self.labels_of_names();
        }
        shuffle(&mut labels);
        labels
    }

    pub fn labels_of_names(&self) -> Vec<String> {
        let labels = self.unicode.iter().flat_map(|name| name.split('.'));
        labels.filter(|label| !label.is_ascii()).map(String::from).collect()
    }

    fn add_folder(&mut self, folder: &Path) {
        self.add(&read(&folder.join("ascii-real.txt")));
        self.add(&read(&folder.join("idn-real-ace.txt")));
        for path in folder.read_dir().expect("a readable folder").flatten().map(|file| file.path())
        {
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            if let Some(script) = stem.strip_prefix("words-") {
                let mut words: Vec<String> = read(&path).lines().map(String::from).collect();
                shuffle(&mut words);
                self.words.push((script.to_owned(), words));
            }
        }
        self.words.sort();
    }

    /// Sorts names of any form into the three lists.
    fn add(&mut self, text: &str) {
        let options = Options::new(Profile::Url);
        let mut out = vec![0; idnaprops::limits::LONG_CAPACITY];
        let lines = text.trim_start_matches('\u{FEFF}').split(['\r', '\n']);
        for name in lines.map(str::trim_ascii).filter(|line| !line.is_empty()) {
            let Ok(len) = idnaprops::to_ascii(name.as_bytes(), &mut out, &options) else {
                continue;
            };
            let encoded = String::from_utf8_lossy(&out[..len]).into_owned();
            let len = idnaprops::to_unicode(encoded.as_bytes(), &mut out, &options).len;
            if out[..len].is_ascii() {
                self.ascii.push(encoded);
            } else {
                self.unicode.push(String::from_utf8_lossy(&out[..len]).into_owned());
                self.encoded.push(encoded);
            }
        }
    }
}

pub fn shuffle<T>(items: &mut [T]) {
    fastrand::Rng::with_seed(5892).shuffle(items);
}

fn read(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| {
        eprintln!("{}: {error}", path.display());
        std::process::exit(2)
    })
}
