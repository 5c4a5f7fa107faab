//! What Linux tells about memory: how much the process has, and what its limits, its control groups
//! and the machine allow.

use procfs::process::{Limit, LimitValue, Process};
use procfs::{Current, Meminfo, ProcessCGroup};

use super::groups::Group;
use super::{System, Usage};

#[derive(Debug)]
struct Linux {
    process: Process,
    groups: Vec<Group>,
}

pub(super) fn open() -> Option<Box<dyn System>> {
    let process = Process::myself().ok()?;
    let has_memory = |group: &ProcessCGroup| {
        group.hierarchy == 0 || group.controllers.iter().any(|name| name == "memory")
    };
    let own = process.cgroups().into_iter().flatten().filter(has_memory);
    let groups = own
        .flat_map(|group| {
            Group::around(
                "/sys/fs/cgroup".as_ref(),
                &group.pathname,
                group.hierarchy != 0,
            )
        })
        .collect();
    Some(Box::new(Linux { process, groups }))
}

impl System for Linux {
    fn usage(&self) -> Option<Usage> {
        let (pages, bytes) = (self.process.statm().ok()?, procfs::page_size());
        Some(Usage {
            resident: pages.resident * bytes,
            addresses: pages.size * bytes,
            data: pages.data * bytes,
        })
    }

    fn limits(&self) -> Option<[Option<u64>; 2]> {
        let limits = self.process.limits().ok()?;
        let soft = |limit: Limit| match limit.soft_limit {
            LimitValue::Value(bytes) => Some(bytes),
            LimitValue::Unlimited => None,
        };
        Some([limits.max_address_space, limits.max_data_size].map(soft))
    }

    fn free(&self) -> Option<u64> {
        let machine = Meminfo::current().ok().and_then(|all| all.mem_available);
        self.groups.iter().map(Group::free).chain(machine).min()
    }
}
