"""A dnf plugin that prints what comes and goes. dnf's own table leaves out the versions that an upgrade replaces."""

import dnf


class PrintPlan(dnf.Plugin):
    name = "print_plan"

    def resolved(self):
        transaction = self.base.transaction
        for sign, packages in (("+", transaction.install_set), ("-", transaction.remove_set)):
            for package in packages:
                print("plan", sign, package.name, package.evr, package.arch)
