//! The control groups of Linux, which bound the memory of a container or of a job on a cluster.

use std::path::{Path, PathBuf};

/// Version 1 of control groups writes a number near 2^63 for no limit.
const NO_LIMIT: u64 = 1 << 62;

/// A control group with a limit, which holds the process or one of the groups that do.
#[derive(Debug)]
pub(super) struct Group {
    folder: PathBuf,
    version: &'static Version,
    limit: u64,
}

/// The names of the files and fields in one version of control groups.
#[derive(Debug)]
struct Version {
    mount: &'static str,
    limits: &'static [&'static str],
    usage: &'static str,
    /// Cached files, which count as used but are given up on demand.
    caches: [&'static str; 2],
}

const VERSION_1: Version = Version {
    mount: "memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    caches: ["total_active_file ", "total_inactive_file "],
};

const VERSION_2: Version = Version {
    mount: "",
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    caches: ["active_file ", "inactive_file "],
};

/// The number after `name`, on the line that starts with that.
fn field(text: &str, name: &str) -> Option<u64> {
    text.lines()
        .find_map(|line| line.strip_prefix(name)?.parse().ok())
}

fn read(folder: &Path, file: &str) -> String {
    std::fs::read_to_string(folder.join(file)).unwrap_or_default()
}

impl Group {
    /// Those among a group and the groups that hold it that have a limit. All are mounted under `root`.
    pub(super) fn around(root: &Path, path: &str, is_version_1: bool) -> Vec<Self> {
        let version = if is_version_1 { &VERSION_1 } else { &VERSION_2 };
        let limited = |path: &Path| {
            let folder = root.join(version.mount).join(path);
            let limits = version
                .limits
                .iter()
                .filter_map(|file| field(&read(&folder, file), ""));
            let limit = limits.min().filter(|&limit| limit < NO_LIMIT)?;
            Some(Self {
                folder,
                version,
                limit,
            })
        };
        // In a container the path may not exist, and the top folder is then the group itself.
        Path::new(path.trim_start_matches('/'))
            .ancestors()
            .filter_map(limited)
            .collect()
    }

    pub(super) fn free(&self) -> u64 {
        let used = field(&read(&self.folder, self.version.usage), "").unwrap_or(0);
        let statistics = read(&self.folder, "memory.stat");
        let caches = self.version.caches.iter();
        let cached = caches.filter_map(|name| field(&statistics, name)).sum();
        self.limit.saturating_sub(used.saturating_sub(cached))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What the fullest group has free, on a machine with these files.
    fn free(files: &[(&str, &str)], path: &str, is_version_1: bool) -> Option<u64> {
        let root = tempfile::tempdir().unwrap();
        for (path, text) in files {
            let path = root.path().join(path);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Group::around(root.path(), path, is_version_1)
            .iter()
            .map(Group::free)
            .min()
    }

    #[test]
    fn the_fullest_group_of_version_2_decides() {
        let files = [
            ("jobs/mine/memory.max", "5000\n"),
            ("jobs/mine/memory.current", "100\n"),
            ("jobs/memory.max", "max\n"),
            ("jobs/memory.high", "9000\n"),
            ("jobs/memory.current", "8000\n"),
            ("jobs/memory.stat", "inactive_file 200\nactive_file 30\n"),
        ];
        assert_eq!(free(&files, "/jobs/mine", false), Some(1230));
        assert_eq!(free(&files[..2], "/jobs/mine", false), Some(4900));
    }

    #[test]
    fn a_container_of_version_1_shows_its_group_at_the_top() {
        for (limit, expected) in [("3000\n", Some(2500)), ("9223372036854771712\n", None)] {
            let files = [
                ("memory/memory.limit_in_bytes", limit),
                ("memory/memory.usage_in_bytes", "700\n"),
                ("memory/memory.stat", "total_inactive_file 200\n"),
            ];
            assert_eq!(free(&files, "/docker/a", true), expected);
        }
    }
}
