"""Linkage: an intermarket order router for US options. The public Python surface is `linkage.client`."""

from linkage.compiled import prefer_compiled as _prefer_compiled

_prefer_compiled()
