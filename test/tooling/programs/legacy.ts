import 'reflect-metadata';
import { IsEmail, validateSync } from 'class-validator';
import { Obj, defclass } from 'metaobject';
import { report } from './report.js';

class Mailer {}

@defclass
@Reflect.metadata('role', 'user')
class User extends Obj {
  @IsEmail() email: string = 'not an address';

  constructor(public mailer?: Mailer) {
    super();
  }

  @Reflect.metadata('route', '/')
  show() {}
}

class Fields extends Obj {
  @Reflect.metadata('column', 'id') id = 1;
}
const Row = defclass('Row', class extends Fields {});

const broken = (object: object) =>
  validateSync(object, { forbidUnknownValues: false }).map(({ property }) => property);

report({
  'class-validator': () => [broken(new User()), broken(defclass('Admin', class extends User {})())],
  'of the class': () => [
    Reflect.getMetadata('role', User),
    Reflect.getMetadata('design:paramtypes', User)[0].name,
  ],
  'of a method': () => Reflect.getMetadata('route', new User(), 'show'),
  'of a field in a plain base': () => Reflect.getMetadata('column', Row(), 'id'),
});
