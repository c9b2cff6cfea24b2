//! The inputs, generated from a fixed seed.

use std::fmt::Write;

use serde_json::{Value, json};

pub struct Rng(u64);

impl Rng {
    pub fn new() -> Self {
        Rng(0x2545_F491_4F6C_DD1D)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 >> 11) as usize % bound
    }

    fn word(&mut self) -> String {
        (0..2 + self.below(9)).map(|_| char::from(b'a' + self.below(26) as u8)).collect()
    }

    fn words(&mut self, most: usize) -> String {
        let word = |rng: &mut Rng| match rng.below(200) {
            0 => "naïve café".to_owned(),
            1 => "\"quoted\"\n".to_owned(),
            _ => rng.word(),
        };
        (0..1 + self.below(most)).map(|_| word(self)).collect::<Vec<_>>().join(" ")
    }

    fn number(&mut self) -> String {
        let sign = ["", "-"][self.below(2)];
        let digits = 1 + self.below(8) as u32;
        match self.below(10) {
            0..3 => format!("{sign}{}", self.below(10usize.pow(digits))),
            3 => format!("{sign}{}.{}e-{}", self.below(10), self.below(1000), self.below(30)),
            _ => format!("{sign}{}.{}", self.below(180), self.below(10usize.pow(digits))),
        }
    }

    /// An address as a web server's log has them.
    #[cfg(public)]
    pub fn url(&mut self) -> String {
        let mut name = |most: usize| {
            let len = 3 + self.below(most);
            String::from_iter((0..len).map(|_| char::from(b'a' + self.below(26) as u8)))
        };
        let host = format!("{}.{}.org", name(3), name(8));
        let segments = [(); 4].map(|()| format!("/{}", name(8)));
        let query = format!("?{}={}&{}={}", name(4), name(9), name(4), name(9));
        let port = if self.below(5) == 0 { ":8080" } else { "" };
        let path = segments[..1 + self.below(4)].concat();
        format!("https://{host}{port}{path}{}", if self.below(2) == 0 { &query } else { "" })
    }

    pub fn timestamp(&mut self) -> String {
        let date = format!(
            "{}-{:02}-{:02}",
            1970 + self.below(80),
            1 + self.below(12),
            1 + self.below(28)
        );
        let fraction =
            [String::new(), format!(".{}", self.below(1_000_000))][self.below(2)].clone();
        let zone = ["Z", "+01:00", "-08:00"][self.below(3)];
        format!(
            "{date}T{:02}:{:02}:{:02}{fraction}{zone}",
            self.below(24),
            self.below(60),
            self.below(60)
        )
    }
}

/// Pieces joined until there are `len` bytes.
fn joined(len: usize, separator: &str, mut piece: impl FnMut(&mut Rng) -> String) -> String {
    let mut rng = Rng::new();
    let mut text = piece(&mut rng);
    while text.len() < len {
        write!(text, "{separator}{}", piece(&mut rng)).unwrap();
    }
    text
}

/// Pretty-printed records that are mostly strings, of up to `words` words.
pub fn json_strings(len: usize, words: usize) -> String {
    let record = |rng: &mut Rng| {
        let tags: Vec<Value> = (0..rng.below(5)).map(|_| rng.word().into()).collect();
        let author = json!({"name": rng.words(2), "email": format!("{}@{}.example", rng.word(), rng.word())});
        let record = json!({"id": rng.below(100_000), "title": rng.words(6), "body": rng.words(words), "tags": tags, "author": author, "draft": rng.below(2) == 0});
        format!("  {record:#}").replace('\n', "\n  ")
    };
    format!("[\n{}\n]\n", joined(len, ",\n", record))
}

/// Minified posts of about 3 kB, of whose bytes a quarter are Japanese.
#[cfg(public)]
pub fn messages(count: usize) -> Vec<String> {
    let japanese = |rng: &mut Rng, most: usize| {
        let piece = |rng: &mut Rng| match rng.below(40) {
            0 => "\n".to_owned(),
            1 => format!(" @{} ", rng.word()),
            2 if rng.below(4) == 0 => "😊".to_owned(),
            2..26 => char::from_u32(0x3041 + rng.below(80) as u32).into_iter().collect(),
            _ => char::from_u32(0x4E00 + rng.below(5000) as u32).into_iter().collect(),
        };
        String::from_iter((0..2 + rng.below(most)).map(|_| piece(rng)))
    };
    let user = |rng: &mut Rng| {
        json!({
            "id": rng.below(1 << 31), "name": japanese(rng, 8), "screen_name": rng.word(), "location": japanese(rng, 6),
            "description": japanese(rng, 90), "protected": false, "followers_count": rng.below(5000), "created_at": rng.timestamp(),
            "time_zone": null, "verified": rng.below(9) == 0, "profile_image_url": rng.url(), "profile_link_color": "0084B4", "lang": "ja",
        })
    };
    let post = |rng: &mut Rng| {
        let link =
            |rng: &mut Rng| json!({"url": rng.url(), "indices": [rng.below(99), rng.below(140)]});
        let links = Vec::from_iter((0..rng.below(3)).map(|_| link(rng)));
        json!({
            "id": rng.below(1 << 52), "created_at": rng.timestamp(), "text": japanese(rng, 100), "source": rng.words(8), "truncated": false,
            "in_reply_to_status_id": null, "user": user(rng), "retweet_count": rng.below(100), "entities": {"hashtags": [], "urls": links},
        })
    };
    let mut rng = Rng::new();
    Vec::from_iter((0..count).map(|_| {
        json!({"post": post(&mut rng), "replies": [post(&mut rng), post(&mut rng)]}).to_string()
    }))
}

/// Minified records that are mostly numbers, in short arrays.
pub fn json_numbers(len: usize) -> String {
    let record = |rng: &mut Rng| {
        let point = |rng: &mut Rng| {
            format!(
                "[{}]",
                (0..2 + rng.below(4)).map(|_| rng.number()).collect::<Vec<_>>().join(",")
            )
        };
        let points: Vec<String> = (0..1 + rng.below(20)).map(|_| point(rng)).collect();
        format!("{{\"id\":{},\"points\":[{}]}}", rng.below(100_000), points.join(","))
    };
    format!("[{}]", joined(len, ",", record))
}

pub fn toml(len: usize) -> String {
    let table = |rng: &mut Rng| {
        let list: Vec<String> = (0..rng.below(6)).map(|_| format!("{:?}", rng.word())).collect();
        format!(
            "# {}\n[[package]]\nname = {:?}\nsummary = {:?}\nsize = {}\nreleased = {}\nfeatures = [{}]\nsource = {{ path = '{}', optional = {} }}\n",
            rng.word(),
            rng.word(),
            rng.words(10),
            rng.number(),
            rng.timestamp(),
            list.join(", "),
            rng.word(),
            rng.below(2) == 0,
        )
    };
    joined(len, "\n", table)
}

pub fn log(len: usize) -> String {
    let line = |rng: &mut Rng| {
        let level = ["INFO", "WARN", "ERROR"][rng.below(3)];
        format!(
            "{} {level} {}={} {}={}\n",
            rng.timestamp(),
            rng.word(),
            rng.below(100_000),
            rng.word(),
            rng.word()
        )
    };
    joined(len, "", line)
}

pub fn palindrome(rng: &mut Rng, len: usize) -> String {
    let half: String = (0..len / 2).map(|_| ['a', 'b'][rng.below(2)]).collect();
    half.chars().chain(half.chars().rev()).collect()
}

pub fn palindromes(len: usize) -> String {
    joined(len, ",", |rng| {
        let len = 2 + rng.below(12);
        palindrome(rng, len)
    })
}

/// A random expression of `len` characters, or one fewer.
pub fn expression(rng: &mut Rng, len: usize) -> String {
    if len < 3 {
        return "a".to_owned();
    }
    if rng.below(8) == 0 {
        return format!("({})", expression(rng, len - 2));
    }
    let left = 1 + 2 * rng.below((len - 1) / 2);
    format!(
        "{}{}{}",
        expression(rng, left),
        ['+', '*'][rng.below(2)],
        expression(rng, len - left - 1)
    )
}
