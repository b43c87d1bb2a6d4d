<?xml version="1.0" encoding="utf-8"?>
<media_info><files fn="loom-1.4-3.mga9.x86_64">
/usr/bin/loom
/usr/share/loom/twill
</files></media_info>
