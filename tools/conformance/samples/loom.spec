Name: loom
Epoch: 2
Version: 1.4~rc1
Release: 3
Summary: Weaves cloth
License: MIT
Group: Crafts
URL: https://loom.example
Vendor: Weavers
Packager: Weavers
BuildArch: noarch
Provides: weaver = 1.4, locale(loom:fi;sv)
Requires: thread >= 2, (wool or flax), (comb if (wool and water))
Requires(pre): frame
Requires(post): bench
Conflicts: knitter < 1:5
Obsoletes: handloom <= 0.9
Recommends: shuttle
Suggests: dye
Supplements: packageand(thread:frame)
Enhances: workshop

%description
Weaves cloth from thread.

Authors:
--------
    The weavers

%install
mkdir -p %{buildroot}/usr/bin %{buildroot}/usr/share/loom
echo weave > %{buildroot}/usr/bin/loom
seq 2000 > %{buildroot}/usr/share/loom/twill

%files
/usr/bin/loom
/usr/share/loom

%changelog
* Mon Jan 01 2024 Weavers - 2:1.4~rc1-3
- Add twill
