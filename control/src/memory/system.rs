//! What Linux tells about memory: how much the process has, and what its limits, its control groups
//! and the machine allow.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Version 1 of control groups writes a number near 2^63 for no limit.
const NO_LIMIT: u64 = 1 << 62;

/// The bytes that the process has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Usage {
    pub(super) resident: u64,
    /// What `ulimit -v` counts.
    pub(super) addresses: u64,
    /// What `ulimit -d` counts.
    pub(super) data: u64,
}

#[derive(Debug)]
pub(super) struct System {
    proc: PathBuf,
    pub(super) address_limit: Option<u64>,
    pub(super) data_limit: Option<u64>,
    groups: Vec<Group>,
}

/// A control group with a limit, which holds the process or one of the groups that do.
#[derive(Debug)]
struct Group {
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
    mount: "sys/fs/cgroup/memory",
    limits: &["memory.limit_in_bytes"],
    usage: "memory.usage_in_bytes",
    caches: ["total_active_file ", "total_inactive_file "],
};

const VERSION_2: Version = Version {
    mount: "sys/fs/cgroup",
    limits: &["memory.max", "memory.high"],
    usage: "memory.current",
    caches: ["active_file ", "inactive_file "],
};

/// The number after `name`, on the line that starts with that.
fn field(text: &str, name: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(name))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn read(folder: &Path, file: &str) -> String {
    // These files tell no size, and would be read in many short pieces.
    let mut text = String::with_capacity(4096);
    let read = File::open(folder.join(file)).and_then(|mut file| file.read_to_string(&mut text));
    read.map_or(String::new(), |_| text)
}

impl System {
    /// Reads the limits, from the file system with this root.
    pub(super) fn open(root: &Path) -> Self {
        let proc = root.join("proc");
        let mut groups = Vec::new();
        for line in read(&proc, "self/cgroup").lines() {
            let (version, path) = match Vec::from_iter(line.splitn(3, ':'))[..] {
                [_, "", path] => (&VERSION_2, path),
                [_, kinds, path] if kinds.split(',').any(|k| k == "memory") => (&VERSION_1, path),
                _ => continue,
            };
            // In a container the path may not exist, and the top folder is then the group itself.
            for path in Path::new(path.trim_start_matches('/')).ancestors() {
                let folder = root.join(version.mount).join(path);
                let limits = version.limits.iter().map(|file| read(&folder, file));
                let limit = limits.filter_map(|text| field(&text, "")).min();
                groups.extend(limit.filter(|&n| n < NO_LIMIT).map(|limit| Group {
                    folder,
                    version,
                    limit,
                }));
            }
        }
        let limits = read(&proc, "self/limits");
        Self {
            address_limit: field(&limits, "Max address space"),
            data_limit: field(&limits, "Max data size"),
            groups,
            proc,
        }
    }

    pub(super) fn usage(&self) -> Option<Usage> {
        let status = read(&self.proc, "self/status");
        let bytes = |name| Some(field(&status, name)? << 10);
        Some(Usage {
            resident: bytes("VmRSS:")?,
            addresses: bytes("VmSize:")?,
            data: bytes("VmData:").unwrap_or(0),
        })
    }

    /// The bytes that can become resident before the machine swaps or a group is full.
    pub(super) fn free(&self) -> Option<u64> {
        let machine = field(&read(&self.proc, "meminfo"), "MemAvailable:").map(|n| n << 10);
        self.groups.iter().map(Group::free).chain(machine).min()
    }
}

impl Group {
    fn free(&self) -> u64 {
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

    /// What `look` sees on a machine with these files, and with 8,192,000 bytes free.
    fn on<T>(files: &[(&str, &str)], look: impl Fn(System) -> T) -> T {
        let root = tempfile::tempdir().unwrap();
        let machine = ("proc/meminfo", "MemFree: 1 kB\nMemAvailable:   8000 kB\n");
        for (path, text) in files.iter().chain([&machine]) {
            let path = root.path().join(path.replace('@', "sys/fs/cgroup"));
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        look(System::open(root.path()))
    }

    #[test]
    fn the_fullest_group_of_version_2_decides() {
        let files = [
            ("proc/self/cgroup", "0::/jobs/mine\n"),
            ("@/jobs/mine/memory.max", "5000\n"),
            ("@/jobs/mine/memory.current", "100\n"),
            ("@/jobs/memory.max", "max\n"),
            ("@/jobs/memory.high", "9000\n"),
            ("@/jobs/memory.current", "8000\n"),
            ("@/jobs/memory.stat", "inactive_file 200\nactive_file 30\n"),
        ];
        assert_eq!(on(&files, |system| system.free()), Some(1230));
        assert_eq!(on(&files[..3], |system| system.free()), Some(4900));
    }

    #[test]
    fn a_container_of_version_1_shows_its_group_at_the_top() {
        let free = |limit| {
            let files = [
                ("proc/self/cgroup", "5:cpu:/a\n4:memory:/docker/a\n0::/\n"),
                ("@/memory/memory.limit_in_bytes", limit),
                ("@/memory/memory.usage_in_bytes", "700\n"),
                ("@/memory/memory.stat", "total_inactive_file 200\n"),
            ];
            on(&files, |system| system.free())
        };
        assert_eq!(free("3000\n"), Some(2500));
        assert_eq!(free("9223372036854771712\n"), Some(8_192_000));
    }

    #[test]
    fn the_soft_limits_count() {
        let limits = "Max data size  unlimited  unlimited  bytes\nMax address space  70  90  bytes";
        let found = on(&[("proc/self/limits", limits)], |system| {
            (system.address_limit, system.data_limit, system.usage())
        });
        assert_eq!(found, (Some(70), None, None));
    }
}
