<?xml version="1.0" encoding="utf-8"?>
<media_info><info fn='loom-1.4-3.mga9.x86_64' sourcerpm='weaving-1.4-3.mga9.src.rpm' url='https://loom.example' license='MIT'>Weaves cloth &amp; more.</info>
</media_info>
