foreach suffix, how : {
  'desktop': ['desktop', 'applications'],
  'metainfo.xml': ['xml', 'metainfo'],
}
  i18n.merge_file(
    input: '@0@.@1@.in'.format(app_id, suffix),
    output: '@0@.@1@'.format(app_id, suffix),
    type: how[0],
    po_dir: '../po',
    install: true,
    install_dir: get_option('datadir') / how[1],
  )
endforeach

install_data(
  '../icons/scalable/apps/@0@.svg'.format(app_id),
  install_dir: get_option('datadir') / 'icons/hicolor/scalable/apps',
)
install_man('oqc-station.1')
