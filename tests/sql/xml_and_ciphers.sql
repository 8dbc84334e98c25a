CREATE OR REPLACE TEMP VIEW menus AS SELECT * FROM VALUES
  ('<m><d p="4.5">thé &amp; café</d><d p="12">tarte</d><n>70000</n></m>'), ('<m/>'), (''), (NULL) AS t(x);
SELECT xpath(x, 'm/d/text()'), xpath(x, '//d/@p'), xpath(x, 'm/d') FROM menus;
SELECT xpath_string(x, 'm/d[@p > 5]'), xpath_string(x, 'concat(name(/*), ":")'), xpath_boolean(x, 'm/n') FROM menus;
SELECT xpath_short(x, 'm/n'), xpath_int(x, 'sum(//@p)'), xpath_long(x, 'count(descendant::d)') FROM menus;
SELECT xpath_float(x, 'm/d/@p'), xpath_double(x, 'm/d'), xpath_number(x, 'm/n div 4') FROM menus;
SELECT xpath_string('<a>', 'a');
SELECT xpath_string('<a/>', 'a[');
SELECT xpath_string(x, x) FROM menus;

SELECT hex(aes_encrypt('étincelle', '0123456789abcdef', 'ECB'));
SELECT hex(aes_encrypt('sixteen letters!', '0123456789abcdef01234567', 'cbc', 'PKCS', unhex(repeat('01', 16))));
SELECT hex(aes_encrypt('', repeat('k', 32), 'GCM', 'NONE', unhex(repeat('02', 12)), 'label'));
SELECT string(aes_decrypt(aes_encrypt(x, '0123456789abcdef'), '0123456789abcdef')) AS back FROM menus;
SELECT string(aes_decrypt(aes_encrypt('a', '0123456789abcdef', 'CBC'), '0123456789abcdef', 'CBC'));
SELECT count(DISTINCT aes_encrypt(string(id % 2), '0123456789abcdef')) AS different FROM range(6);
SELECT try_aes_decrypt(aes_encrypt('a', '0123456789abcdef'), '0123456789abcdeF');
SELECT aes_decrypt(aes_encrypt('a', '0123456789abcdef'), '0123456789abcdeF');
SELECT aes_encrypt('a', 'short');
SELECT aes_encrypt('a', '0123456789abcdef', 'CTR');
SELECT aes_encrypt('a', '0123456789abcdef', 'GCM', 'DEFAULT', 'x');
SELECT aes_encrypt('a', '0123456789abcdef', 'CBC', 'DEFAULT', '', 'label');
